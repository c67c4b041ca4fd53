import type { Context } from "rddc";

const doubled = new Proxy({} as Record<number, number>, {
  get: (_target, key) => (typeof key === "string" ? Number(key) * 2 : undefined),
});

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map((n) => doubled[n]);
