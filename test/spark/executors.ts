import { spawn } from "node:child_process";
import { existsSync, readFileSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { taskContext, type Context } from "rddc";
import { expect, test, vi } from "vitest";
import { upTo, useFolder } from "../api/helpers.js";
import { isRunning } from "./support.js";

export function testExecutors(sc: Context, ui: string): void {
  const folder = useFolder();
  const numbers = sc.range(0, 8, 1, 8);
  const fromUi = async (path: string): Promise<any[]> => {
    const get = async (url: string): Promise<any> => (await fetch(`${ui}/api/v1/applications${url}`)).json();
    return get(`/${(await get(""))[0].id}/${path}`);
  };

  test("each has one Node process, which outlasts tasks and jobs", async () => {
    const processes = async () => new Set(await numbers.map(() => process.pid).collect());
    const seen = new Set([...(await processes()), ...(await processes())]);
    expect([seen.size, seen.has(process.pid)]).toEqual([2, false]);
  });

  test("a shuffle is read in the order of the tasks that wrote it", async () => {
    const rows = sc.range(0, 1_200_000, 1, 6).map((x) => [x % 2, x]);
    const inOrder = rows
      .partitionBy(2)
      .values()
      .glom()
      .filter((xs) => xs.every((x, at) => at === 0 || x > xs[at - 1]));
    expect(await inOrder.map((xs) => xs.length).sum()).toBe(1_200_000);
  });

  test("logs arrive before the action resolves, and a write to descriptor 1 harms nothing", async () => {
    const stdout = vi.spyOn(process.stdout, "write").mockReturnValue(true);
    const result = await sc
      .range(0, 200, 1, 1)
      .map((x) => (console.log(`row ${x}`), writeSync(1, "noise\n"), x))
      .count();
    const printed = stdout.mock.calls.map(([bytes]) => Buffer.from(bytes).toString()).join("");
    stdout.mockRestore();
    expect([result, printed]).toEqual([
      200,
      upTo(200)
        .map((x) => `row ${x}\n`)
        .join(""),
    ]);
  });

  test("an error comes back with its fields and its place in the source", async () => {
    const failing = sc.range(0, 1, 1, 1).map((x) => {
      throw Object.assign(new RangeError("too far"), { x });
    });
    const error = await failing
      .repartition(2)
      .count()
      .catch((thrown) => thrown);
    expect(error).toMatchObject({ code: "task-failed", partitionId: 0, cause: { name: "RangeError", x: 0 } });
    expect(error.message).toMatch(/failed 4 times: RangeError: too far/);
    const [, file, line] = /\(?(\/\S+executors\.ts):(\d+)/.exec(error.cause.stack)!;
    expect(readFileSync(file, "utf8").split("\n")[Number(line) - 1]).toContain('new RangeError("too far")');
  });

  test("a task is tried again when its process exits, stalls or is killed, and counts once", async () => {
    const seen = sc.longAccumulator();
    const dying = sc.range(0, 3, 1, 3).mapAsync(async (x) => {
      seen.add(1);
      if (taskContext().attempt > 0) return x;
      if (x === 0) process.exit(0);
      if (x === 1) process.kill(process.pid, "SIGKILL");
      return new Promise<number>(() => {});
    });
    expect([await dying.repartition(2).sum(), seen.value]).toEqual([3, 3]);
  });

  test("a partition counts once though the task that cached it then fails", async () => {
    const seen = sc.longAccumulator();
    const cached = numbers.map((x) => (seen.add(1), x)).cache();
    const flaky = cached.map((x) => (taskContext().attempt === 0 ? Number(BigInt(0.5)) : x));
    expect([await flaky.sum(), seen.value]).toEqual([28, 8]);
  });

  test("cancelling ends the process and its children", async () => {
    const mark = join(folder, "processes");
    const action = sc.range(0, 1, 1, 1).foreach(() => {
      writeFileSync(mark, `${process.pid} ${spawn("sleep", ["300"]).pid}`);
      for (;;);
    });
    await expect.poll(() => existsSync(mark) && readFileSync(mark, "utf8"), { timeout: 60_000 }).toMatch(/\d \d/);
    action.cancel();
    await expect(action).rejects.toMatchObject({ code: "cancelled" });
    const processes = readFileSync(mark, "utf8").split(" ").map(Number);
    await expect.poll(() => processes.filter(isRunning), { timeout: 20_000 }).toEqual([]);
  });

  test("a result past maxResultSize is refused", async () => {
    const large = sc.range(0, 60, 1, 1).map(() => new Uint8Array(2 ** 20));
    await expect(large.collect()).rejects.toMatchObject({ code: "result-too-large" });
  });

  test("a large broadcast arrives, again after unpersist", async () => {
    const table = sc.broadcast(Float64Array.from({ length: 1_000_000 }, (_, at) => at));
    const looked = numbers.map((x) => table.value[x * 100_000]);
    expect(await looked.sum()).toBe(2_800_000);
    await table.unpersist();
    expect(await looked.sum()).toBe(2_800_000);
  });

  test("Spark's UI shows names and lines, and a replicated partition on both executors", async () => {
    const kept = sc.range(0, 10, 1, 2).setName("kept numbers").persist("MEMORY_ONLY_2");
    await kept.repartition(2).count();
    const stored = async () => (await fromUi("storage/rdd")).find(({ name }) => name === "kept numbers");
    const copies = async () =>
      ((await fromUi(`storage/rdd/${(await stored()).id}`)) as any).partitions.map(
        (part: any) => part.executors.length,
      );
    await expect.poll(copies, { timeout: 60_000 }).toEqual([2, 2]);
    const names = (await fromUi("stages")).slice(0, 2).map(({ name }) => name);
    expect(names).toEqual(
      ["count", "repartition"].map((method) => expect.stringMatching(`^${method} at .*executors.ts:\\d`)),
    );
    await kept.unpersist();
    await expect.poll(stored, { timeout: 20_000 }).toBeUndefined();
  });
}
