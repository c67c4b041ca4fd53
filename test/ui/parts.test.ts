import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import type { Stage } from "../../runtime/plan/backend.js";
import type { Output } from "../../runtime/plan/stage.js";
import { formatBytes, formatCount, formatDuration } from "../../runtime/ui/format.js";
import { History } from "../../runtime/ui/history/history.js";
import { assignLanes } from "../../runtime/ui/page/lanes.js";
import { CARD_WIDTH, layOut } from "../../runtime/ui/page/layout.js";
import { StageEstimate } from "../../runtime/ui/progress/estimate.js";
import { barLines } from "../../runtime/ui/progress/lines.js";
import { tokensOf } from "../../runtime/ui/tokens.js";
import type { TaskView } from "../../runtime/ui/views.js";

const origin = { method: "count", site: "an unknown place" };
const metrics = { rowsRead: 10, rowsWritten: 1, bytesWritten: 8, bytesSpilled: 2, loops: [] };

function stageOf(id: number, numPartitions: number, output: Output = { kind: "result" }): Stage {
  const plan = {
    id,
    origin,
    numPartitions,
    operators: [{ kind: "range", origin } as const],
    output,
    optimize: true,
    snapshots: [],
  };
  return { plan, parents: [], snapshots: [], split: () => ({ from: 0, to: 100 }) };
}

describe("history", () => {
  afterEach(() => void vi.useRealTimers());

  function record() {
    vi.useFakeTimers({ toFake: ["performance"] });
    const history = new History({ appName: "test", master: "local", memoryBytes: 1 });
    function runJob(jobId: number, stages: Stage[], timeOf = (_partition: number) => 10, failing = -1) {
      history.onEvent({ type: "job-start", jobId, origin, stages });
      for (const { plan } of stages)
        history.onEvent({ type: "tasks-planned", jobId, stageId: plan.id, count: plan.numPartitions });
      for (const { plan } of stages) {
        for (let partitionId = 0; partitionId < plan.numPartitions; partitionId++) {
          const ends = [
            ...(partitionId === failing ? [{ outcome: "failed" } as const] : []),
            { outcome: "succeeded", metrics } as const,
          ];
          ends.forEach((end, attempt) => {
            const task = { stageId: plan.id, partitionId, attempt };
            history.onEvent({ type: "task-start", jobId, task, worker: `thread ${partitionId % 2}` });
            vi.advanceTimersByTime(timeOf(partitionId));
            history.onEvent({ type: "task-end", task, ...end });
          });
        }
      }
      history.onEvent({ type: "job-end", jobId, outcome: "succeeded" });
    }
    return { history, runJob, size: () => JSON.stringify(history.finalReport()).length };
  }

  test("does not grow from 500 jobs to 5,000, each with a cache that is released", () => {
    const { history, runJob, size } = record();
    const store = {
      kind: "store",
      level: "MEMORY_ONLY",
      placement: { memory: true, disk: false, replicas: 1 },
    } as const;
    let early = 0;
    for (let id = 0; id < 5000; id++) {
      runJob(id, [stageOf(id, 2, store)]);
      for (const memoryBytes of [64, 0])
        history.onEvent({ type: "stored", stageId: id, partitionId: 0, memoryBytes, diskBytes: 0 });
      if (id === 500) early = size();
    }
    expect(size()).toBeLessThan(1.05 * early);
    const { jobCount, jobs, caches } = history.overview();
    expect([jobCount, jobs.length, jobs.at(-1)!.id, history.job(0)]).toEqual([5000, 200, 4999, undefined]);
    expect(caches[0]).toMatchObject({ stored: 0, memoryBytes: 0, peakBytes: 64 });
  });

  test("of 10,000 tasks keeps the slowest and the retried, and counts them all", () => {
    const { history, runJob } = record();
    runJob(
      0,
      [stageOf(0, 10_000)],
      (partition) => (partition === 5 ? 900 : partition === 7 ? 1 : 10 + (partition % 3)),
      7,
    );
    const [{ tasks, folded, totals, times }] = history.job(0)!.stages;
    expect(tasks.length).toBeLessThanOrEqual(1000);
    expect(tasks.filter(({ partition }) => partition === 5 || partition === 7)).toHaveLength(3);
    expect(folded.reduce((count, each) => count + each.count, tasks.length)).toBe(10_001);
    expect(totals).toMatchObject({ succeeded: 10_000, failed: 1, rowsRead: 100_000, bytesSpilled: 20_000 });
    expect(times!.longest).toBe(900);
    expect(times!.median).toBeCloseTo(11, 0.5);
  });

  test("of 3,000 stages in one job shows the last, and counts them all", () => {
    const { history, runJob } = record();
    runJob(
      0,
      Array.from({ length: 3000 }, (_, id) => stageOf(id, 1)),
    );
    const { stages, omittedStages, totals } = history.job(0)!;
    expect([stages.length, stages.at(-1)!.id, omittedStages, totals.rowsRead]).toEqual([150, 2999, 2850, 30_000]);
  });
});

test("time left is known from a range's size before any task ends", () => {
  const run = new StageEstimate(stageOf(0, 2), () => undefined);
  run.totals.planned = 2;
  const task = run.startTask({ stageId: 0, partitionId: 0, attempt: 0 }, "thread 1", 1000);
  expect(run.bar(2000).timeLeft).toBeUndefined();
  task.rowsRead = 50;
  expect(run.bar(3000)).toMatchObject({ fraction: 0.25, rowsPerSecond: 25, timeLeft: 6000 });
});

test("bars fit any screen, and a name cannot control the terminal", () => {
  const bar = fc.record({
    stageId: fc.nat(),
    method: fc.constant("map"),
    name: fc.string({ unit: fc.constantFrom("a", "\x1b", "\n", "\r", "\x9b"), maxLength: 60 }),
    site: fc.string(),
    planned: fc.nat(),
    succeeded: fc.nat(),
    failed: fc.nat(),
    fraction: fc.double({ min: 0, max: 1, noNaN: true }),
    rowsPerSecond: fc.nat(),
    timeLeft: fc.option(fc.nat(), { nil: undefined }),
  });
  const size = (max: number) => fc.integer({ min: 2, max });
  const property = fc.property(fc.array(bar, { minLength: 1 }), size(160), size(30), (bars, columns, rows) => {
    const lines = barLines(bars, { columns, rows, colour: false });
    expect(lines.length).toBeLessThan(rows);
    expect(lines.filter((line) => line.length >= columns || /\p{Cc}/u.test(line))).toEqual([]);
  });
  fc.assert(property, { seed: 1 });
});

test("in any graph, cards lie right of their parents and do not overlap", () => {
  const shapes = fc.array(
    fc.record({ height: fc.integer({ min: 50, max: 300 }), parents: fc.uniqueArray(fc.nat(12)) }),
  );
  const property = fc.property(shapes, (drawn) => {
    const boxes = drawn.map(({ height, parents }, id) => ({
      id,
      height,
      parents: parents.filter((parent) => parent < id),
    }));
    const { corners, edges, height } = layOut(boxes);
    for (const box of boxes) {
      const { x, y } = corners.get(box.id)!;
      expect(y + box.height).toBeLessThanOrEqual(height);
      for (const parent of box.parents) expect(corners.get(parent)!.x + CARD_WIDTH).toBeLessThan(x);
      const inside = [...corners.values()].filter(
        (other) => other.x === x && other.y >= y && other.y <= y + box.height,
      );
      expect(inside).toHaveLength(1);
      const arrows = edges.get(box.id)!.split("h6").length - 1;
      expect(arrows).toBe(boxes.filter(({ parents }) => parents.includes(box.id)).length);
    }
  });
  fc.assert(property, { seed: 1 });
});

test("a worker gets a lane for each task that it runs at once", () => {
  const task = (worker: string, start: number, duration: number) => ({ worker, start, duration }) as TaskView;
  const tasks = [task("host 10", 0, 5), task("host 9", 0, 5), task("host 9", 5, 5), task("host 9", 1, 5)];
  const { workers, laneOf } = assignLanes([{ tasks, folded: [] }]);
  expect(workers).toEqual(["host 9", "host 9", "host 10"]);
  expect(tasks.map((each) => laneOf.get(each))).toEqual([2, 0, 0, 1]);
});

test("tokens spell their code, and hide the brackets of strings, comments and regular expressions", () => {
  const spell = (code: string) => Array.from(tokensOf(code), ({ text }) => text);
  const units = fc.constantFrom(..."/*\\\"'`([]) \na1");
  fc.assert(
    fc.property(fc.string({ unit: units, maxLength: 40 }), (code) => spell(code).join("") === code),
    { seed: 1 },
  );
  const brackets = spell('f(")", `)\n`, /[/)]\\)/g, (a / 2) / b /* ) */) // )').filter(
    (text) => text === "(" || text === ")",
  );
  expect(brackets.join("")).toBe("(())");
});

test("figures round up into the next unit", () => {
  expect([0, 999, 999.6, 9996, 999_999, 4.2e6].map(formatCount)).toEqual([
    "0",
    "999",
    "1.00K",
    "10.0K",
    "1.00M",
    "4.20M",
  ]);
  expect([999, 1024, 2 ** 30].map(formatBytes)).toEqual(["999 B", "1.00 KB", "1.00 GB"]);
  expect([0.26, 999.6, 59_600, 3_599_900].map(formatDuration)).toEqual(["0.3 ms", "1 s", "1 min 0 s", "1 h 0 min"]);
});
