import type { Context } from "rddc";

const base = { describe: (n: number) => `base ${n}` };
const extra: Partial<typeof base> = { describe: String };
const merged = {
  describe(n: number) {
    return `own ${n}`;
  },
  ...extra,
};

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map(merged.describe)
    .map((text) => base.describe(text.length));
