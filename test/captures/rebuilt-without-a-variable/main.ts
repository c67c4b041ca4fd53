import type { Context } from "rddc";
import _ from "lodash";
import { z } from "zod";

const byName = new Map<string, z.ZodType>();
byName.set("large", z.number().min(3));
let small: z.ZodNumber | undefined = undefined;
small = z.number().max(1);
const accepts = (schema: z.ZodType) => (n: number) => schema.safeParse(n).success;
const subtract = _.curry((a: number, b: number) => a - b);
const steps = [subtract(10), _.partial(Math.max, 2)];

class Months {
  private readonly names: Intl.DateTimeFormat;
  constructor(locale: string) {
    this.names = new Intl.DateTimeFormat(locale, { month: "long" });
  }
  of = (n: number) => this.names.format(new Date(2024, n, 15));
}

const many = Array.from({ length: 300 }, (_item, limit) => z.number().max(limit));
const fits = (n: number) => many.findIndex((schema) => schema.safeParse(n + 290).success);

const tests = [
  accepts(z.number().gt(2)),
  accepts(byName.get("large")!),
  accepts(small),
  new Months("de").of,
  ...steps,
  fits,
];

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map((n) => tests.map((each) => each(n)));
