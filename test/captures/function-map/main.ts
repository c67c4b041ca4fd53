import type { Context } from "rddc";

const handlers = new Map<number, (n: number) => string>([[0, (n) => `even ${n}`]]).set(1, (n) => `odd ${n}`);

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map((n) => handlers.get(n % 2)!(n));
