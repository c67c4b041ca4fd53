import type { Context } from "rddc";

const tests: ((n: number) => boolean)[] = [(n) => n > 1];
tests.push((n) => n % 2 === 0);

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).filter((n) => tests.every((test) => test(n)));
