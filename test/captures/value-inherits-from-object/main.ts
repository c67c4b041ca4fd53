import type { Context } from "rddc";

const defaults = {
  scale: 10,
  apply(n: number) {
    return n * this.scale;
  },
};
const tuned: typeof defaults = Object.create(defaults);
tuned.scale = 3;

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map((n) => [tuned.apply(n), defaults.apply(n), Object.getPrototypeOf(tuned) === defaults]);
