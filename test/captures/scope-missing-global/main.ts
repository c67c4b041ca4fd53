import type { Context } from "rddc";

declare const notDefinedAnywhere: unknown;

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map(() => typeof notDefinedAnywhere);
