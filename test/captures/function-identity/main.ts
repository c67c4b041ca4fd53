import type { Context } from "rddc";

const chosen = (n: number) => n;
const all = [Math.abs, chosen];

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map(() => all.indexOf(chosen));
