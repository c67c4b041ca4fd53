import type { Context } from "rddc";

const step = 7;

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map((n, by = step) => {
    var step = 1;
    return n + by + step;
  });
