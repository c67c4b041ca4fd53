import type { Context } from "rddc";
import { z } from "zod";

class Checker {
  static readonly text = z.string();
  readonly small = z.number().max(2);
  accepts(value: unknown) {
    return this.small.safeParse(value).success || Checker.text.safeParse(value).success;
  }
}

export default async function (sc: Context) {
  const checker = new Checker();
  const odd = z.number().refine((n) => n % 2 === 1);
  return sc.parallelize([1, 2, 3, 4], 2).map((n) => [checker.accepts(n), odd.safeParse(n).success]);
}
