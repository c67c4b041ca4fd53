// Estimates π by throwing darts at a square, and counting those that land inside its circle.
import { Context } from "rddc";

const darts = Number(process.argv[2] ?? 10_000_000);

const sc = new Context();
const hits = await sc
  .range(darts)
  .filter(() => Math.random() ** 2 + Math.random() ** 2 < 1)
  .count();

console.log(`π is about ${(4 * hits) / darts}`);
