import type { Context } from "rddc";

const limit = 2;
const small = {
  *[Symbol.iterator]() {
    for (let i = 0; i < limit; i++) yield i;
  },
  get [Symbol.toStringTag]() {
    return "Small";
  },
};

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).flatMap(() => [...small, String(small)]);
