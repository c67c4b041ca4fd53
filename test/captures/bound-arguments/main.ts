import type { Context } from "rddc";

const between = (low: number, high: number, n: number) => low <= n && n <= high;
const allowed = new Set([2, 4]);

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .filter(between.bind(null, 2, 4))
    .filter(allowed.has.bind(allowed))
    .map(Math.pow.bind(null, 2) as (n: number) => number);
