import type { Context } from "rddc";

function scale(this: { by: number }, n: number) {
  return n * this.by;
}
const triple = { by: 3 };

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map((n) => scale.call(triple, n) + scale.apply({ by: 1 }, [n]));
