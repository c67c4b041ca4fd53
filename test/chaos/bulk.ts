// A job with enough rows to spill and evict, which ends in accumulators and files.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Context, RDD } from "rddc";
import { roll } from "./faults.js";

type Pairs = RDD<[string, number]>;

const LEVELS = ["MEMORY_ONLY", "MEMORY_AND_DISK", "DISK_ONLY"] as const;
const add = (a: number, b: number) => a + b;

const SHUFFLES: ((pairs: Pairs, partitions: number) => Pairs)[] = [
  (pairs, n) => pairs.reduceByKey(add, n),
  // rddc-ignore prefer-reduce-by-key
  (pairs, n) => pairs.groupByKey(n).mapValues((values) => values.reduce(add)),
  (pairs, n) => pairs.sortByKey(true, n),
  (pairs, n) => pairs.repartition(n),
  (pairs, n) => pairs.distinct(n),
  (pairs, n) => pairs.join(pairs.reduceByKey(Math.max, 2), n).mapValues(([a, b]) => a - b),
];

export async function runBulk(sc: Context, seed: number, faults?: <T>(rdd: RDD<T>) => RDD<T>) {
  const disturb = faults ?? ((rdd) => rdd);
  const choose = (sides: number, what: string) => roll(sides, seed, what);
  const shuffle = (pairs: Pairs, which: string) =>
    disturb(SHUFFLES[choose(SHUFFLES.length, which)](pairs, 1 + choose(4, `${which} partitions`)));
  const [sourceRows, middleSum, savedRows] = [sc.accumulator(0), sc.accumulator(0), sc.accumulator(0)];
  const keys = 1 + choose(600, "keys");

  const source = sc.range(0, choose(1200, "rows"), 1, 1 + choose(4, "partitions"));
  const [firstLevel, secondLevel] = [LEVELS[choose(3, "first level")], LEVELS[choose(3, "second level")]];
  // The second action adds again for whatever was evicted, and that depends on timing.
  const [firstWeight, secondWeight] = [firstLevel, secondLevel].map((level) => Number(level !== "MEMORY_ONLY"));
  const pairs = source.map((i): [string, number] => (sourceRows.add(firstWeight), [`key ${(i * 7919) % keys}`, i % 5]));
  const stored = disturb(pairs).persist(firstLevel);
  const middle = shuffle(disturb(stored), "first")
    .mapValues((value) => (middleSum.add(secondWeight * value), value))
    .persist(secondLevel);
  const last = shuffle(disturb(middle), "second").map((pair) => (savedRows.add(1), pair.join(",")));

  const folder = mkdtempSync(join(tmpdir(), "rddc-chaos-"));
  try {
    const counting = middle.count();
    // Under faults the two actions race, and share what they both need.
    if (!faults) await counting;
    const [count] = await Promise.all([counting, disturb(last).saveAsTextFile(join(folder, "out"))]);
    const parts = readdirSync(join(folder, "out")).sort();
    return {
      count,
      accumulators: [sourceRows.value, middleSum.value, savedRows.value],
      folder: readdirSync(folder),
      files: parts.map((name) => readFileSync(join(folder, "out", name), "utf8")),
    };
  } finally {
    await Promise.all([stored.unpersist(), middle.unpersist()]);
    rmSync(folder, { recursive: true });
  }
}
