import type { Context } from "rddc";

const steps = Array.from({ length: 1500 }, (_, i) => (n: number) => n + i);
const all = steps.reduce(
  (f, g) => (n) => g(f(n)),
  (n: number) => -n,
);

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map(all);
