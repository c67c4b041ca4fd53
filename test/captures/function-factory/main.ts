import type { Context } from "rddc";

const above = (limit: number) => (n: number) => n > limit;
const times = (factor: number) => (n: number) => n * factor;

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).filter(above(1)).map(times(2)).map(times(10));
