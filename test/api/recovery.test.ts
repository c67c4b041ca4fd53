import { spawn } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { Context, HashPartitioner, taskContext, TaskError } from "rddc";
import { afterAll, afterEach, describe, expect, test, vi } from "vitest";
import { Audited, scratchFiles } from "../support/audited.js";
import { makeFolder } from "../support/run.js";

const ample = new Audited({ maxAttempts: 2 });
/** Nothing fits in its arena, so every block is in a file. */
const onDisk = new Audited({ memory: 8, maxAttempts: 1, master: "local[1]" });
afterEach(() => Promise.all([ample.assertAtRest(), onDisk.assertAtRest()]));
afterAll(() => Promise.all([ample.stop(), onDisk.stop()]));

const newLog = () => join(makeFolder({ log: "" }), "log");
const linesOf = (log: string) => fs.readFileSync(log, "utf8").split("\n").slice(0, -1);

describe.each([
  ["throws", "task-failed", () => Promise.reject(new Error("no"))],
  ["exits with code 0", "worker-lost", () => process.exit(0)],
  ["leaves an error uncaught", "worker-lost", () => new Promise(() => setTimeout(() => JSON.parse("{")))],
  ["awaits for ever", "task-stalled", () => new Promise(() => {})],
])("a task that %s", (_, code, fault: () => Promise<unknown>) => {
  test("is tried again, and counted once", async () => {
    const seen = ample.sc.accumulator(0);
    const sums = ample.sc
      .range(0, 40, 1, 4)
      .mapAsync(async (x): Promise<[number, number]> => {
        seen.add(1);
        if (x === 25 && taskContext().attempt === 0) await fault();
        return [x % 2, x];
      })
      .reduceByKey((a, b) => a + b);
    expect([(await sums.collect()).sort(), seen.value]).toEqual([
      [
        [0, 380],
        [1, 400],
      ],
      40,
    ]);
  });

  test(`fails the job with ${code} after maxAttempts`, async () => {
    const log = newLog();
    const action = ample.sc.range(0, 2, 1, 2).foreach(async (x) => {
      if (x === 0) return;
      fs.appendFileSync(log, `${taskContext().attempt}\n`);
      await fault();
    });
    await expect(action).rejects.toBeInstanceOf(TaskError);
    await expect(action).rejects.toMatchObject({ code, partitionId: 1 });
    expect(linesOf(log)).toEqual(["0", "1"]);
  });
});

test("the death of every worker loses nothing that was cached", async () => {
  const log = newLog();
  const cached = ample.sc
    .range(0, 4, 1, 4)
    .map((x) => (fs.appendFileSync(log, `${x}\n`), x))
    .cache();
  await cached.count();
  expect(await cached.map((x) => (taskContext().attempt === 0 ? process.exit(1) : x)).collect()).toEqual([0, 1, 2, 3]);
  expect(linesOf(log).sort()).toEqual(["0", "1", "2", "3"]);
});

describe("damaged blocks", () => {
  /** The files that `action` adds, in the order of the tasks that wrote them. */
  async function filesOf(action: () => Promise<unknown>): Promise<string[]> {
    const before = scratchFiles(onDisk.localDir);
    await action();
    const added = scratchFiles(onDisk.localDir).filter((file) => !before.includes(file));
    return added.sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  }
  const flipLastByte = (file: string) => {
    const bytes = fs.readFileSync(file);
    bytes[bytes.length - 1] ^= 1;
    fs.writeFileSync(file, bytes);
  };

  test.each([
    ["deleted", (file: string) => fs.rmSync(file)],
    ["emptied", (file: string) => fs.truncateSync(file)],
    ["changed", flipLastByte],
  ])("a %s file is computed again, alone, and is not counted again", async (_, damage) => {
    const log = newLog();
    const seen = onDisk.sc.accumulator(0);
    const source = () =>
      onDisk.sc.range(0, 30, 1, 3).map((x): [number, number] => {
        seen.add(1);
        if (x % 10 === 0) fs.appendFileSync(log, `${x / 10}\n`);
        return [x % 7, x];
      });
    for (const rdd of [source().partitionBy(2), source().persist("DISK_ONLY")]) {
      let clean;
      const files = await filesOf(async () => (clean = await rdd.collect()));
      damage(files[1]);
      expect(await rdd.collect()).toEqual(clean);
    }
    expect([linesOf(log).join(""), seen.value]).toEqual(["01210121", 60]);
  });

  test("a task that catches the error from its input does not succeed with half of it", async () => {
    const stored = onDisk.sc.range(0, 10, 1, 1).persist("DISK_ONLY");
    (await filesOf(() => stored.count())).forEach(flipLastByte);
    const lengths = stored.mapPartitions((xs) => {
      try {
        return [[...xs].length];
      } catch {
        return [-1];
      }
    });
    expect(await lengths.collect()).toEqual([10]);
  });

  test("a file that is damaged each time ends the job", async () => {
    const { localDir } = onDisk;
    const damaging = onDisk.sc
      .range(0, 4, 1, 1)
      .repartition(1)
      .mapPartitions((xs) => xs);
    const first = onDisk.sc.source([0], () => (scratchFiles(localDir).forEach((file) => fs.rmSync(file)), [0]));
    await expect(first.union(damaging).coalesce(1).count()).rejects.toMatchObject({ code: "block-damaged" });
  });

  const randomlyKeyed = () =>
    onDisk.sc
      .range(0, 300, 1, 3)
      // rddc-ignore nondeterministic-key
      .keyBy(() => Math.floor(Math.random() * 1000))
      .partitionBy(new HashPartitioner(4));

  test("all that was made from random output is made again when it is lost", async () => {
    const shuffled = randomlyKeyed();
    const files = await filesOf(() => shuffled.count());
    const cached = shuffled.values().persist("DISK_ONLY");
    await cached.take(1);
    fs.rmSync(files[0]);
    expect(await cached.sortBy((x) => x, true, 1).collect()).toEqual(Array.from({ length: 300 }, (_, i) => i));
  });

  test("a job that already has results from lost random output fails, and can be run again", async () => {
    const shuffled = randomlyKeyed();
    const [file] = await filesOf(() => shuffled.count());
    const losing = shuffled.mapPartitionsWithIndex((index, pairs) => {
      const all = [...pairs];
      if (index === 1) fs.rmSync(file, { force: true });
      return all;
    });
    await expect(losing.count()).rejects.toMatchObject({ code: "nondeterministic-recomputation" });
    expect(await losing.count()).toBe(300);
  });
});

describe("cancel", () => {
  /** A zombie has ended: only its thread, had it lived, could have collected it. */
  const isRunning = (pid: string) =>
    fs.existsSync(`/proc/${pid}`) && !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"));
  const started = (log: string, lines: number) => vi.waitUntil(() => linesOf(log).length >= lines, 60_000);

  test.runIf(process.platform === "linux")("stops a spinning task, its children and theirs", async () => {
    const log = newLog();
    const action = ample.sc.range(0, 1, 1, 1).foreach(() => {
      spawn("sh", ["-c", 'echo $$ >> "$0"; sleep 100 & echo $! >> "$0"; wait', log]);
      for (;;);
    });
    await started(log, 2);
    action.cancel();
    await expect(action).rejects.toMatchObject({ code: "cancelled" });
    await vi.waitUntil(() => !linesOf(log).some(isRunning), 20_000);
    expect(await ample.sc.range(0, 8, 1, 4).sum()).toBe(28);
  });

  test.runIf(process.platform === "linux")("of a pipe, by an early end, stops what its command started", async () => {
    const command = ["sh", "-c", "sleep 100 & echo $!; wait"];
    const pid = await ample.sc.range(0, 1, 1, 1).pipe(command).first();
    expect(pid).toMatch(/^\d+$/);
    await vi.waitUntil(() => !isRunning(pid), 20_000);
  });

  test("of one job leaves another, which shares its shuffle, to finish", async () => {
    const log = newLog();
    const shared = ample.sc
      .range(0, 4, 1, 4)
      .mapAsync(async (x) => {
        fs.appendFileSync(log, "started\n");
        while (!linesOf(log).includes("go")) await new Promise((done) => setTimeout(done, 5));
        return x;
      })
      .repartition(2);
    const [first, second] = [shared.count(), shared.sum()];
    await started(log, 2);
    first.cancel();
    await expect(first).rejects.toMatchObject({ code: "cancelled" });
    fs.appendFileSync(log, "go\n");
    expect(await second).toBe(6);
  });
});

test.for([4, 8, 16, 24, 32, 48, 64, 96])(
  "two readings of a shuffle that may spill agree, within %i KB",
  async (kilobytes) => {
    const sc = new Context({ master: "local[1]", memory: 10 * kilobytes * 1024 });
    const pairs = sc.range(0, 1500, 1, 1).map((i): [number, number] => [(i * 7919) % 1000, i]);
    for (const rdd of [pairs.groupByKey().keys(), pairs.reduceByKey(Math.max).keys(), pairs.join(pairs).keys()]) {
      const zipped = await rdd
        .map((key) => -key)
        .zip(rdd)
        .collect();
      expect(zipped.filter(([negated, key]) => negated !== -key)).toEqual([]);
      expect(zipped.map(([, key]) => key)).toEqual(await rdd.collect());
    }
    await sc.stop();
  },
);
