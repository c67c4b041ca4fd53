import type { Context } from "rddc";

class Range {
  constructor(
    readonly low: number,
    readonly high: number,
  ) {}
  get size() {
    return this.high - this.low;
  }
  has(n: number) {
    return this.low <= n && n < this.high;
  }
}
const range = new Range(2, 4);

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .filter((n) => range.has(n))
    .map((n) => n / range.size);
