import type { StageView, TaskView } from "../views.js";

export interface Lanes {
  /** The worker of each lane, from the top. */
  readonly workers: readonly string[];
  readonly laneOf: ReadonlyMap<TaskView, number>;
}

/** Times are rounded, so a task may seem to start just before the last one ended. */
const SLACK_MS = 0.01;

/** A thread needs one lane. A Spark executor runs several tasks at once, and gets as many lanes. */
export function assignLanes(stages: readonly Pick<StageView, "tasks" | "folded">[]): Lanes {
  const tasks = stages.flatMap((stage) => stage.tasks).sort((a, b) => a.start - b.start);
  const names = new Set([...tasks, ...stages.flatMap(({ folded }) => folded)].map(({ worker }) => worker));
  const workers: string[] = [];
  const laneOf = new Map<TaskView, number>();
  for (const worker of [...names].sort(new Intl.Collator("en", { numeric: true }).compare)) {
    const ends = [-Infinity];
    for (const task of tasks.filter((each) => each.worker === worker)) {
      const free = ends.findIndex((end) => end <= task.start + SLACK_MS);
      const lane = free < 0 ? ends.length : free;
      ends[lane] = task.start + task.duration;
      laneOf.set(task, workers.length + lane);
    }
    workers.push(...ends.map(() => worker));
  }
  return { workers, laneOf };
}
