import type { Context } from "rddc";

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).mapAsync(async (n) => {
    const { Label, prefix } = await import("./labels.js");
    return new Label(prefix + n);
  });
