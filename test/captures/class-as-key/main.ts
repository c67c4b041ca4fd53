import type { Context } from "rddc";

class Cell {
  constructor(
    readonly row: number,
    readonly column: number,
  ) {}
  toString() {
    return `${this.row}:${this.column}`;
  }
}

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map((n) => [new Cell(n % 2, 0), n])
    .reduceByKey((a, b) => a + b)
    .map(([cell, sum]) => `${cell}=${sum}`)
    .sortBy((text) => text);
