import type { Context } from "rddc";
import _ from "lodash";
import { z } from "zod";

const keys = ["a", "b"];
const readers = keys.map(_.property).map((read) => ({ weight: 1, read }));
for (const reader of readers) reader.weight = 5;
readers.reverse();
keys.pop();

const rules = Array.from({ length: 400 }, (_item, limit) => ({ id: Math.random(), schema: z.number().min(limit) }));
rules.reverse();
rules.shift();
const firstId = rules[0].id;

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map((n) => [
      readers.map(({ weight, read }) => weight * Number(read({ a: n, b: -n }))),
      rules[0].id === firstId,
      rules.findIndex(({ schema }) => schema.safeParse(n * 90).success),
    ]);
