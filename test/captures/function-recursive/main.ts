import type { Context } from "rddc";

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map(factorial)
    .map(function digits(n): number {
      return n < 10 ? 1 : 1 + digits(Math.floor(n / 10));
    });
