import type { Context } from "rddc";

const $rddc = 1;
const $rddcThis = 2;

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map((n) => n + $rddc + $rddcThis);
