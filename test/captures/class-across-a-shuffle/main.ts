import type { Context } from "rddc";

class Sum {
  constructor(readonly total: number) {}
  plus(other: Sum) {
    return new Sum(this.total + other.total);
  }
}

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map((n) => [n % 2, new Sum(n)])
    .reduceByKey((a, b) => a.plus(b))
    .sortByKey()
    .map(([, sum]) => [sum instanceof Sum, sum]);
