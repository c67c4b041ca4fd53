import * as fs from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { Audited, scratchFiles } from "../support/audited.js";
import { makeFolder } from "../support/run.js";

/** Its arena holds about 78,000 numbers. */
const audited = new Audited({ memory: "1m" });
const { sc } = audited;
afterEach(() => audited.assertAtRest());
afterAll(() => audited.stop());

/** An RDD of 8-byte numbers, and a way to take the list of the partitions that have been computed. */
function traced(length: number, partitions: number) {
  const log = join(makeFolder({ log: "" }), "log");
  const rdd = sc.range(0, length, 1, partitions).mapPartitionsWithIndex((index, xs) => {
    fs.appendFileSync(log, `${index}`);
    return Array.from(xs, (x) => x + 0.5);
  });
  function computed(): string {
    const text = fs.readFileSync(log, "utf8");
    fs.writeFileSync(log, "");
    return [...text].sort().join("");
  }
  return { rdd, computed };
}

test("only the cached partitions that an action reads are computed", async () => {
  const { rdd, computed } = traced(40, 4);
  expect([await rdd.cache().take(2), computed()]).toEqual([[0.5, 1.5], "0"]);
  expect([await rdd.count(), computed()]).toEqual([40, "123"]);
  await rdd.unpersist();
  expect([await rdd.count(), computed()]).toEqual([40, "0123"]);
});

test("jobs that run together, and later ones, share a shuffle and a cache", async () => {
  const { rdd, computed } = traced(40, 4);
  for (const shared of [rdd.repartition(3), rdd.map((x) => x).cache()]) {
    expect(await Promise.all([shared.count(), shared.sum(), shared.max()])).toEqual([40, 800, 39.5]);
    expect([await shared.min(), computed()]).toEqual([0.5, "0123"]);
  }
});

test("a short job does not wait for a long one to end", async () => {
  const flag = join(makeFolder(), "flag");
  const long = sc.range(0, 600, 1, 600).foreachPartition(async () => {
    if (!fs.existsSync(flag)) await new Promise((done) => setTimeout(done, 500));
  });
  expect(await sc.range(0, 10, 1, 5).sum()).toBe(45);
  fs.writeFileSync(flag, "");
  await long;
});

test("the cache drops what was used least recently, and computes it again", async () => {
  const [older, newer] = [traced(48_000, 8), traced(48_000, 8)];
  await older.rdd.cache().count();
  await newer.rdd.cache().count();
  expect([older.computed(), newer.computed()]).toEqual(["01234567", "01234567"]);
  expect([await newer.rdd.sum(), newer.computed()]).toEqual([48_000 ** 2 / 2, ""]);
  expect(await older.rdd.sum()).toBe(48_000 ** 2 / 2);
  expect(older.computed()).toMatch(/^\d{1,7}$/);
  await Promise.all([older.rdd.unpersist(), newer.rdd.unpersist()]);
});

test.each([
  ["MEMORY_ONLY", /^\d{5,7}$/, false],
  ["MEMORY_AND_DISK", /^$/, true],
  ["DISK_ONLY", /^$/, true],
] as const)("a %s RDD that is larger than the budget", async (level, recomputed, usesDisk) => {
  const { rdd, computed } = traced(240_000, 8);
  const seen = sc.accumulator(0);
  const stored = rdd.map((x) => (seen.add(1), x)).persist(level);
  expect([await stored.count(), computed()]).toEqual([240_000, "01234567"]);
  expect(await stored.sum()).toBe(240_000 ** 2 / 2);
  const again = computed();
  expect(again).toMatch(recomputed);
  expect(seen.value).toBe(240_000 + 30_000 * again.length);
  const bytesOnDisk = () => scratchFiles(audited.localDir).reduce((sum, file) => sum + fs.statSync(file).size, 0);
  expect(bytesOnDisk() > 100_000).toBe(usesDisk);
  await stored.unpersist();
  expect(bytesOnDisk()).toBeLessThan(100_000);
});

test("what the driver no longer refers to is released", async () => {
  setFlagsFromString("--expose-gc");
  const collectGarbage = runInNewContext("gc");
  const own = new Audited({ memory: "1m" });
  await own.sc
    .range(0, 200_000, 1, 4)
    .map((x) => x / 3)
    .cache()
    .repartition(3)
    .count();
  await vi.waitFor(() => {
    collectGarbage();
    expect(own.holdings().kept).toEqual({ stages: 0, snapshots: 0, memoryBytes: 0, files: [] });
  }, 20_000);
  await own.stop();
});

test("a shuffle between a thousand partitions and a thousand", async () => {
  const sums = sc
    .range(0, 1000, 1, 1000)
    .map((x) => [x % 500, 1])
    .reduceByKey((a, b) => a + b);
  expect(await sums.values().collect()).toEqual(Array(500).fill(2));
});

test("a result past maxResultSize is refused, and the context goes on", async () => {
  const own = new Audited({ maxResultSize: "100k" });
  await expect(own.sc.range(0, 1e10, 1, 2).collect()).rejects.toMatchObject({ code: "result-too-large" });
  expect(await own.sc.range(0, 3).collect()).toEqual([0, 1, 2]);
  await own.stop();
});
