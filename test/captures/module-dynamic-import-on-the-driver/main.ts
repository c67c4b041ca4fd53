import type { Context } from "rddc";

export default async function (sc: Context) {
  const helpers = await import("./helpers.js");
  return sc.parallelize([1, 2, 3, 4], 2).map((n) => helpers.half(n));
}
