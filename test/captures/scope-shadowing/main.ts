import type { Context } from "rddc";

const n = 100;
const word = new WeakMap();

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map((n) => {
      const word = "inner";
      return word + n;
    })
    .map((text) => text + n)
    .union(sc.parallelize([typeof word]));
