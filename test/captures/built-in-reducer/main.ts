import type { Context } from "rddc";

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).reduce(Math.min);
