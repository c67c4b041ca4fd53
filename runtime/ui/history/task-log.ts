import type { FoldedTasks, StageView, TaskView } from "../views.js";

const MAX_TASKS = 1000;
/** Durations are counted in buckets this far apart, which puts the median within 1%. */
const BUCKET_RATIO = 1.02;

/** The finished attempts of a stage. Past a limit it keeps those that show retries and skew, and counts the rest. */
export class TaskLog {
  tasks: TaskView[] = [];
  readonly folded = new Map<string, FoldedTasks>();
  readonly #buckets = new Map<number, number>();
  readonly #succeeded = new Map<number, TaskView>();
  #timed = 0;
  #longest = 0;

  add(task: TaskView): void {
    this.tasks.push(task);
    if (task.state === "succeeded") {
      const bucket = Math.round(Math.log(task.duration) / Math.log(BUCKET_RATIO));
      this.#buckets.set(bucket, (this.#buckets.get(bucket) ?? 0) + 1);
      this.#timed++;
      this.#longest = Math.max(this.#longest, task.duration);
      this.#succeeded.set(task.partition, task);
    }
    if (this.tasks.length > MAX_TASKS) this.#foldHalf();
  }

  succeededAt(partition: number): TaskView | undefined {
    return this.#succeeded.get(partition);
  }

  get times(): StageView["times"] {
    let seen = 0;
    for (const [bucket, count] of [...this.#buckets].sort(([a], [b]) => a - b)) {
      seen += count;
      if (2 * seen >= this.#timed)
        return { median: Math.min(BUCKET_RATIO ** bucket, this.#longest), longest: this.#longest };
    }
    return undefined;
  }

  #foldHalf(): void {
    const isUnusual = (task: TaskView): number => Number(task.state !== "succeeded" || task.attempt > 0);
    this.tasks.sort((a, b) => isUnusual(b) - isUnusual(a) || b.duration - a.duration);
    for (const task of this.tasks.splice(MAX_TASKS / 2)) {
      const { worker, start, duration, partition } = task;
      const folded = this.folded.get(worker) ?? { worker, start, end: start, count: 0 };
      folded.start = Math.min(folded.start, start);
      folded.end = Math.max(folded.end, start + duration);
      folded.count++;
      this.folded.set(worker, folded);
      if (this.#succeeded.get(partition) === task) this.#succeeded.delete(partition);
    }
  }
}
