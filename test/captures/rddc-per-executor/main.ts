import type { Context } from "rddc";

export default async function (sc: Context) {
  const base = 10;
  const squares = sc.perExecutor(() => new Map([[0, base]]));
  return sc.parallelize([1, 2, 3, 4], 2).map((n) => squares.value.set(n, n * n).get(n)! + squares.value.get(0)!);
}
