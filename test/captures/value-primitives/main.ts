import type { Context } from "rddc";

const values = { nothing: undefined, zero: -0, nan: NaN, big: 2n ** 80n, lone: "\ud800", mark: "\ufeffx" };
const { nothing, zero, nan, big, lone, mark } = values;

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map(() => [nothing, zero, nan, big, lone, mark]);
