import type { Context } from "rddc";
import { z } from "zod";

class Limits {
  readonly base = z.number();
  schema = this.base.int();
  atMost(limit: number) {
    this.schema = this.schema.max(limit);
    return this;
  }
  accepts(n: number) {
    return this.schema.safeParse(n).success;
  }
}

function titled(key: z.ZodType) {
  const registry = z.registry<{ title: string }>();
  return registry.add(key, { title: "number" });
}

export default (sc: Context) => {
  let schema = z.number();
  for (const limit of [1, 2]) schema = schema.min(limit);
  const limits = new Limits().atMost(9).atMost(3);
  const titles = titled(schema);
  return sc
    .parallelize([1, 2, 3, 4], 2)
    .map((n) => [schema.safeParse(n).success, limits.accepts(n), titles.get(schema)]);
};
