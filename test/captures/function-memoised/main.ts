import type { Context } from "rddc";

function memoise(fn: (n: number) => number) {
  const known = new Map<number, number>();
  return (n: number) => known.get(n) ?? known.set(n, fn(n)).get(n)!;
}
const fibonacci: (n: number) => number = memoise((n) => (n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2)));

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map((n) => fibonacci(n * 15));
