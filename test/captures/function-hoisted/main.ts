import type { Context } from "rddc";

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map(square);

function square(n: number) {
  return multiply(n, n);
}

function multiply(a: number, b: number) {
  return a * b;
}
