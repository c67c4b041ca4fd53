import type { Context } from "rddc";
import _ from "lodash";
import { z } from "zod";

const accepts =
  (schema: z.ZodType = z.number().min(2)) =>
  (n: number) =>
    schema.safeParse(n).success;

namespace Cached {
  export const half = _.memoize((n: number) => n / 2);
}

export default (sc: Context, strict = true) => {
  const square = _.memoize((n: number) => n * n);
  const small = z.number().max(9);
  return sc
    .parallelize([1, 2, 3, 4], 2)
    .filter(accepts())
    .map(square)
    .filter(accepts(small))
    .filter(accepts(strict ? z.number().multipleOf(3) : z.number()))
    .map(Cached.half);
};
