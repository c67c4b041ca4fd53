import type { Context } from "rddc";

const tax = {
  rate: 0.25,
  on(n: number) {
    return n * this.rate;
  },
  *both(n: number) {
    yield n;
    yield this.on(n);
  },
  async later(n: number) {
    return this.on(n);
  },
};

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .flatMap((n) => tax.both(n))
    .mapAsync((n) => tax.later(n));
