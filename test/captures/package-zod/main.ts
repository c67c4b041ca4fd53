import type { Context } from "rddc";
import { z } from "zod";

const minimum = 2;
const Id = z.number().int().min(minimum);
const Row = z.object({ id: Id, name: z.string().refine((name) => name.length >= minimum) });

export default (sc: Context) =>
  sc
    .parallelize([
      { id: 1, name: "ab" },
      { id: 2, name: "ab" },
      { id: 3, name: "a" },
    ])
    .map((row) => Row.safeParse(row).success);
