import type { Context } from "rddc";

export default async function (sc: Context) {
  return sc.parallelize([1, 2, 3, 4], 2).map(await Promise.resolve(3).then((by) => (n: number) => n * by));
}
