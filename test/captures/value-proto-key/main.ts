import type { Context } from "rddc";

const parsed = JSON.parse('{"__proto__": {"polluted": true}, "a": 1}') as Record<string, unknown>;

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map(() => [Object.keys(parsed), parsed["__proto__"], parsed.polluted]);
