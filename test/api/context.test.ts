import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { Context } from "rddc";
import { describe, expect, test, vi } from "vitest";
import { failureOf, useContext, useFolder } from "./helpers.js";

const { sc, holdings } = useContext();
const folder = useFolder();

/** An RDD whose one task never ends, and a promise that it has begun. */
function spinning(context: Context, name: string) {
  const mark = join(folder, name);
  const rdd = context.range(0, 1, 1, 1).map((): number => {
    writeFileSync(mark, "");
    for (;;);
  });
  return { rdd, begun: () => expect.poll(() => existsSync(mark), { timeout: 20_000 }).toBe(true) };
}

describe("cancelling", () => {
  test("stops a spinning task, and no other action", async () => {
    const { rdd, begun } = spinning(sc, "spin");
    const action = rdd.count();
    await begun();
    const other = sc.range(100).sum();
    action.cancel();
    expect(await failureOf(() => action)).toMatch(/^cancelled: count at .*context.test.ts/);
    expect(await other).toBe(4950);
  });

  test("works before the job has begun, and does nothing after it has ended", async () => {
    const early = sc.range(10).collect();
    early.cancel();
    expect(await failureOf(() => early)).toMatch(/^cancelled/);
    const late = sc.range(10).count();
    await late;
    late.cancel();
    expect(await late).toBe(10);
  });

  test("leaves the sampling of a sort to the other action that needs it", async () => {
    const slow = sc.range(0, 4, 1, 2).mapAsync((x) => sleep(50, -x - 1));
    const sorted = slow.sortBy(Number);
    const [first, second] = [sorted.count(), sorted.collect()];
    await sleep(10);
    first.cancel();
    expect([await failureOf(() => first), await second]).toEqual([
      expect.stringMatching(/^cancelled/),
      [-4, -3, -2, -1],
    ]);
  });

  test("a save leaves nothing", async () => {
    const { rdd, begun } = spinning(sc, "saving");
    const action = rdd.saveAsTextFile(join(folder, "output"));
    await begun();
    sc.cancelAllJobs();
    expect(await failureOf(() => action)).toMatch(/^cancelled/);
    expect(existsSync(join(folder, "output"))).toBe(false);
  });
});

test("stop cancels what runs, and refuses what follows", async () => {
  const own = new Context({ master: "local" });
  const { rdd, begun } = spinning(own, "stopping");
  const action = rdd.count();
  await begun();
  await Promise.all([own.stop(), own[Symbol.asyncDispose]()]);
  expect(await failureOf(() => action)).toMatch(/^cancelled/);
  expect(await failureOf(() => rdd.count())).toMatch(/^context-stopped/);
  expect(await failureOf(() => own.range(1))).toMatch(/^context-stopped/);
});

test("a missing file fails the action, and is looked for again by the next", async () => {
  const lines = sc.textFile(join(folder, "late.txt"));
  expect(await failureOf(() => lines.count())).toMatch(/^path-not-found/);
  writeFileSync(join(folder, "late.txt"), "a\nb\n");
  expect(await lines.count()).toBe(2);
});

test("skipped records are reported once an action, though a sort reads them twice", async () => {
  writeFileSync(join(folder, "mixed.jsonl"), "2\n{\n1\n{\n");
  const stderr = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  const records = sc.jsonFile<number>(join(folder, "mixed.jsonl"), { onMalformed: "skip" });
  expect(await records.sortBy(Number, true, 2).collect()).toEqual([1, 2]);
  const printed = stderr.mock.calls.map(([text]) => text);
  stderr.mockRestore();
  expect(printed).toEqual([expect.stringMatching(/^rddc: warning: .*\b2 in all/)]);
});

describe("what the driver can no longer reach is released", () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc") as () => void;
  const keptAfterCollection = () => (collect(), holdings().kept);

  test("shuffle output, cache blocks and broadcasts", async () => {
    await (async () => {
      const table = sc.broadcast([1, 2, 3]);
      const cached = sc.range(100).map((x) => [table.value[x % 3], x]);
      await cached.persist("DISK_ONLY").groupByKey().sortByKey().count();
      expect(holdings().kept.stages).toBeGreaterThanOrEqual(3);
    })();
    const nothing = { stages: 0, snapshots: 0, memoryBytes: 0, files: [] };
    await expect.poll(keptAfterCollection, { timeout: 10_000 }).toEqual(nothing);
    expect(Object.values(holdings().transient).every((count) => count === 0)).toBe(true);
  });

  test.for(["checkpoint", "localCheckpoint"] as const)("the lineage above a %s", async (method) => {
    sc.setCheckpointDir(folder);
    let rdd = sc.range(10);
    for (let round = 0; round < 5; round++) rdd = rdd.repartition(2).cache();
    await rdd[method]().count();
    await expect.poll(() => keptAfterCollection().stages, { timeout: 10_000 }).toBe(1);
    expect(await rdd.sum()).toBe(45);
  });
});
