import type { Context } from "rddc";

let factor = 1;
factor += 4;

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map((n) => n * factor);
