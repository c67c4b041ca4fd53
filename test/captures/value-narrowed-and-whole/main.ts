import type { Context } from "rddc";

const settings = { limits: { max: 3 } };
const { limits } = settings;
const keysOf = (object: object) => Object.keys(object);

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map((n) => [n < settings.limits.max, keysOf(limits), settings.limits === limits]);
