import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { StorageLevel, taskContext, type Context } from "rddc";
import { describe, expect, test } from "vitest";
import { failureOf, upTo, useContext, useFolder } from "./helpers.js";

const { sc, holdings } = useContext();
const folder = useFolder();

/** An RDD, and how many of its elements have been computed. */
function counted(context: Context, length: number, partitions: number) {
  const computed = context.longAccumulator();
  return { computed, rdd: context.range(0, length, 1, partitions).map((x) => (computed.add(1), x)) };
}

test.for(Object.values(StorageLevel))("%s", async (level) => {
  const { rdd, computed } = counted(sc, 10, 2);
  expect(rdd.persist(level).getStorageLevel()).toBe(level);
  expect([await rdd.collect(), await rdd.collect()]).toEqual([upTo(10), upTo(10)]);
  expect(computed.value).toBe(level === "NONE" ? 20 : 10);
  await rdd.unpersist();
});

test("persisting reaches RDDs that were derived earlier, and unpersist frees the space", async () => {
  const { rdd, computed } = counted(sc, 10, 2);
  const doubled = rdd.map((x) => 2 * x);
  await doubled.count();
  const before = holdings().kept.memoryBytes;
  rdd.cache();
  await Promise.all([doubled.count(), doubled.sum()]);
  expect(computed.value).toBe(20);
  expect(holdings().kept.memoryBytes).toBeGreaterThan(before);

  await rdd.unpersist();
  expect(holdings().kept.memoryBytes).toBeLessThanOrEqual(before);
  await doubled.count();
  expect([computed.value, rdd.getStorageLevel()]).toEqual([30, "NONE"]);
});

test("an unpersisted RDD is not kept when a cached descendant needs it again", async () => {
  const parent = sc.range(0, 100, 1, 4).persist("DISK_ONLY");
  const child = parent.map((x) => x + 1).cache();
  await child.first();
  await parent.unpersist();
  expect(await child.sum()).toBe(5050);
  await expect.poll(() => holdings().kept.files).toEqual([]);
});

test("a level changes only through unpersist", async () => {
  const rdd = sc.range(3).cache().cache();
  expect(await failureOf(() => rdd.persist("DISK_ONLY"))).toMatch(/^storage-level-change/);
  void rdd.unpersist();
  expect(rdd.persist("DISK_ONLY").getStorageLevel()).toBe("DISK_ONLY");
});

test("a closure that changes its argument does not damage the cache", async () => {
  const lists = sc.range(0, 4, 1, 1).map((x) => [x % 2, [x]]);
  const joined = () => lists.cache().reduceByKey((a, b) => (a.push(...b), a), 1);
  expect(await joined().collect()).toEqual(await joined().collect());
  expect(await lists.values().collect()).toEqual([[0], [1], [2], [3]]);
});

describe("beyond the memory budget", () => {
  const { sc: tight } = useContext({ memory: "8m" });
  const stamped = () => tight.range(0, 1_500_000, 1, 12).map((x) => x + taskContext().partitionId / 16);
  const drawn = () => stamped().map((x) => x + Math.random() / 32);

  test("evicted partitions are computed again", async () => {
    const rdd = stamped().cache();
    const expected = await stamped().sum();
    expect([await rdd.sum(), await rdd.sum()]).toEqual([expected, expected]);
    const changing = drawn().cache();
    expect(await changing.sum()).not.toBe(await changing.sum());
  });

  test("and add to accumulators again, once in each action", async () => {
    const { rdd, computed } = counted(tight, 700_000, 1);
    expect([await rdd.cache().union(rdd).count(), computed.value]).toEqual([1_400_000, 700_000]);
    expect([await rdd.count(), computed.value]).toEqual([700_000, 1_400_000]);
  });

  const localDir = useFolder();
  const { sc: tiny } = useContext({ master: "local[1]", memory: "2k", localDir });

  test("but not when they are needed only to replace lost output", async () => {
    const { rdd, computed } = counted(tiny, 2000, 2);
    const shuffled = rdd.cache().repartition(2);
    await shuffled.count();
    const files = readdirSync(localDir, { recursive: true, encoding: "utf8" }).filter((name) =>
      name.endsWith(".blocks"),
    );
    for (const name of files) rmSync(join(localDir, name));
    expect([files.length, await shuffled.count(), computed.value]).toEqual([2, 2000, 2000]);
  });

  test("or read from disk, if the level allows", async () => {
    const rdd = drawn().persist("MEMORY_AND_DISK");
    expect(await rdd.sum()).toBe(await rdd.sum());
  });
});

describe("checkpoint", () => {
  test("needs a folder", async () => {
    expect(await failureOf(() => sc.range(1).checkpoint())).toMatch(/^no-checkpoint-dir/);
    sc.setCheckpointDir(join(folder, "check[points], here"));
  });

  test.for([
    ["path-not-found", (file: string) => rmSync(file)],
    ["damaged-file", (file: string) => writeFileSync(file, readFileSync(file).subarray(0, -1))],
    ["damaged-file", (file: string) => writeFileSync(file, readFileSync(file).fill(7, 30, 31))],
    ["damaged-file", (file: string) => writeFileSync(file, readFileSync(file.replace(/1$/, "2")))],
  ] as const)("reports a missing, damaged or replaced file as %s", async ([code, damage]) => {
    const rdd = sc.range(0, 30, 1, 3).checkpoint();
    await rdd.count();
    damage(join(rdd.getCheckpointFile()!, "part-00001"));
    expect(await failureOf(() => rdd.sum())).toMatch(new RegExp(`^${code}: .*part-00001`));
  });

  test("is written by the next job, which computes the RDD once, and cuts the lineage", async () => {
    const { rdd, computed } = counted(sc, 10, 3);
    const child = rdd.checkpoint().map((x) => x + 1);
    expect([await child.getNumPartitions(), rdd.isCheckpointed(), rdd.getCheckpointFile()]).toEqual([
      3,
      false,
      undefined,
    ]);
    expect(await Promise.all([child.first(), child.sum()])).toEqual([1, 55]);
    expect([computed.value, rdd.isCheckpointed()]).toEqual([10, true]);
    expect(child.toDebugString()).not.toContain("range");
    expect(readdirSync(rdd.getCheckpointFile()!)).toHaveLength(4);
    expect(await sc.objectFile([rdd.getCheckpointFile()!]).collect()).toEqual(upTo(10));
  });

  test("keeps partitions, partitioner and classes", async () => {
    class Box {
      constructor(readonly content: number) {}
      open() {
        return this.content;
      }
    }
    const boxes = () => sc.range(3).map((x) => [x, new Box(x)]);
    const rdd = boxes().partitionBy(12).cache().checkpoint();
    expect(await rdd.glom().collect()).toStrictEqual(await boxes().partitionBy(12).glom().collect());
    expect((await rdd.getPartitioner())?.numPartitions).toBe(12);
    expect(await rdd.map(([, box]) => box.open()).sum()).toBe(3);
    expect(await sc.emptyRDD().checkpoint().count()).toBe(0);
  });

  test.for(["checkpoint", "localCheckpoint"] as const)("%s is written from the cache, if it can be", async (method) => {
    const { rdd, computed } = counted(sc, 10, 2);
    await rdd.cache().count();
    expect([await rdd[method]().sum(), computed.value, rdd.isCheckpointed()]).toEqual([45, 10, true]);
  });

  test("whose files have gone is an error", async () => {
    const rdd = sc.range(0, 10, 1, 2).checkpoint();
    await rdd.count();
    rmSync(rdd.getCheckpointFile()!, { recursive: true });
    expect(await failureOf(() => rdd.count())).toContain(rdd.getCheckpointFile());
  });

  test("that failed is tried again by the next job", async () => {
    const gate = join(folder, "gate");
    const rdd = sc.range(4).map((x) => {
      if (!existsSync(gate)) throw new Error("closed");
      return x;
    });
    expect(await failureOf(() => rdd.checkpoint().count())).toContain("closed");
    await sc.emptyRDD().saveAsTextFile(gate);
    expect([rdd.isCheckpointed(), await rdd.count(), rdd.isCheckpointed()]).toEqual([false, 4, true]);
  });

  test("of format 1 can be read", async () => {
    const rdd = sc.objectFile(join(import.meta.dirname, "../fixtures/checkpoint-v1"));
    expect(await rdd.collect()).toEqual([
      ["a", { at: new Date(0), size: 1n }],
      ["b", { at: new Date(1), size: -0 }],
    ]);
  });
});

describe("localCheckpoint", () => {
  test("fills the cache once, cuts the lineage, and outlasts unpersist", async () => {
    const { rdd, computed } = counted(sc, 10, 3);
    expect(rdd.cache().localCheckpoint().getStorageLevel()).toBe("MEMORY_AND_DISK");
    expect(await rdd.first()).toBe(0);
    await rdd.unpersist();
    expect([await rdd.collect(), computed.value]).toEqual([upTo(10), 10]);
    expect([rdd.isCheckpointed(), rdd.getCheckpointFile()]).toEqual([true, undefined]);
    expect(rdd.toDebugString()).not.toContain("range");
  });

  const { sc: own } = useContext({ master: "local", localDir: join(folder, "scratch") });
  test("says so when its data is lost", async () => {
    const rdd = own.range(0, 10, 1, 2).persist("DISK_ONLY").localCheckpoint();
    await rdd.count();
    for (const entry of readdirSync(join(folder, "scratch"), { recursive: true, withFileTypes: true })) {
      if (entry.isFile()) rmSync(join(entry.parentPath, entry.name));
    }
    expect(await failureOf(() => rdd.count())).toMatch(/^checkpoint-lost/);
  });
});
