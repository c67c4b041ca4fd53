import type { Context } from "rddc";

function isEven(n: number): boolean {
  return n === 0 || isOdd(n - 1);
}
function isOdd(n: number): boolean {
  return n !== 0 && isEven(n - 1);
}

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .filter(isEven)
    .map((n) => isOdd(n + 1));
