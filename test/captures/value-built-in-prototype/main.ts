import type { Context } from "rddc";

const prototypes = [Object.prototype, Array.prototype, Date.prototype];

export default (sc: Context) =>
  sc.parallelize([[], {}, new Date(0)], 2).map((value) => prototypes.indexOf(Object.getPrototypeOf(value)));
