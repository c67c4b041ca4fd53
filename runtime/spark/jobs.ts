// What the driver knows of running jobs and of kept stages. Spark schedules and retries; this only keeps the books.
import { RddcError } from "../errors.js";
import type { Job, Stage } from "../plan/backend.js";
import { indexes } from "../plan/dataset.js";
import type { EngineEvent, TaskIdentity } from "../plan/events.js";
import { leavesOf } from "../plan/leaves.js";
import { toTaskError } from "../task/failure.js";
import type { AccumulatorUpdate } from "../task/types.js";
import { faultError } from "../threads/faults.js";
import { siteOf } from "./definitions.js";
import type { Frame } from "./frames.js";
import type { BridgeEvent, Failure, Success, TaskEvent } from "./protocol.js";

/** How NodeTask.java tells Spark of a failure that the driver has heard about. */
const KNOWN_FAILURE = /rddc attempt (\d+) failed/;

export interface Run {
  readonly job: Job;
  /** Parents first. */
  readonly stages: ReadonlyMap<number, Stage>;
  /** Aborted when the job fails or is cancelled. */
  readonly ending: AbortController;
  /** Settles when Spark is done with it. */
  readonly over: Promise<unknown>;
}

interface Report extends Pick<Success, "warnings"> {
  readonly task: TaskIdentity;
  readonly updates: readonly AccumulatorUpdate[];
}

interface Books extends Run {
  readonly planned: Map<number, Set<number>>;
  readonly attempts: Map<string, TaskIdentity>;
  /** Those of the result stage, which count when their result arrives. */
  readonly reports: Map<number, Report>;
}

interface Kept {
  /** The partitions that have been computed. Spark may compute them again, and they do not count again. */
  readonly done: Set<number>;
  /** From tasks that outlasted their job. They count with the next one that reads the stage. */
  readonly late: Report[];
}

export class Jobs {
  readonly #running = new Map<number, Books>();
  readonly #kept = new Map<number, Kept>();
  /** By Spark's id for the attempt. */
  readonly #failures = new Map<number, Error>();

  constructor(private readonly emit: (event: EngineEvent) => void) {}

  begin(run: Run): void {
    const books = { ...run, planned: this.#plan(run), attempts: new Map(), reports: new Map() };
    this.#running.set(run.job.id, books);
    for (const stageId of run.stages.keys()) {
      if (stageId !== run.job.stage.plan.id && !this.#kept.has(stageId)) {
        this.#kept.set(stageId, { done: new Set(), late: [] });
      }
      for (const report of this.#kept.get(stageId)?.late.splice(0) ?? []) this.#count(books, report);
      const count = books.planned.get(stageId)!.size;
      if (count > 0) this.emit({ type: "tasks-planned", jobId: run.job.id, stageId, count });
    }
  }

  /** Takes Spark's word on how the job went, and throws if it failed. */
  conclude({ id, stage, hadoopOutput }: Job, error: string | undefined): void {
    const run = this.#running.get(id)!;
    if (error === undefined) {
      if (hadoopOutput) for (const report of run.reports.values()) this.#count(run, report);
      return;
    }
    const known = this.#failures.get(Number(KNOWN_FAILURE.exec(error)?.[1]));
    throw known ?? new RddcError("spark-job-failed", `Spark gave up on ${siteOf(stage.plan.origin)}: ${error}`);
  }

  forget({ id }: Job): void {
    for (const task of this.#running.get(id)!.attempts.values()) {
      this.emit({ type: "task-end", task, outcome: "cancelled" });
    }
    this.#running.delete(id);
    if (this.#running.size === 0) this.#failures.clear();
  }

  userOf(stageId: number): Run | undefined {
    return this.#userOf(stageId);
  }

  release(stageId: number): void {
    this.#kept.delete(stageId);
  }

  receive({ header, blobs }: Frame<BridgeEvent>): void {
    const owner = this.#running.get(header.job);
    if (header.type === "result") return this.#deliver(owner, header.partition, blobs);
    if (header.type === "log") return void process[header.stream].write(blobs[0]);
    const { task } = header;
    // A shuffle that several jobs wait for runs under the name of the first, even after that has ended.
    const run = owner ?? (this.#kept.has(task.stageId) ? this.#userOf(task.stageId) : undefined);
    if (header.type === "succeeded") return this.#succeed(run, header, blobs);
    if (!run?.stages.has(task.stageId)) return;
    if (header.type === "started") this.#start(run, header, header.worker);
    else if (header.type === "progress") this.emit({ type: "task-progress", task, rowsRead: header.rowsRead });
    else this.#fail(run, header, blobs);
  }

  #start(run: Books, event: TaskEvent, worker: string): void {
    const { task } = event;
    const planned = run.planned.get(task.stageId)!;
    if (!planned.has(task.partitionId)) {
      planned.add(task.partitionId);
      this.emit({ type: "tasks-planned", jobId: run.job.id, stageId: task.stageId, count: 1 });
    }
    run.attempts.set(keyOf(event), task);
    this.emit({ type: "task-start", jobId: run.job.id, task, worker });
  }

  #succeed(run: Books | undefined, event: TaskEvent & Success, blobs: readonly Uint8Array[]): void {
    const { task, accumulators, warnings, metrics } = event;
    const updates = accumulators.map((accumulatorId, at) => ({ accumulatorId, bytes: blobs[at] }));
    const report = { task, warnings, updates };
    const kept = this.#kept.get(task.stageId);
    if (task.stageId === run?.job.stage.plan.id) run.reports.set(task.partitionId, report);
    else if (kept && !kept.done.has(task.partitionId)) {
      kept.done.add(task.partitionId);
      if (run) this.#count(run, report);
      else kept.late.push(report);
    }
    if (run?.attempts.delete(keyOf(event))) this.emit({ type: "task-end", task, outcome: "succeeded", metrics });
  }

  #fail(run: Books, event: TaskEvent & Failure, [thrown]: readonly Uint8Array[]): void {
    const { task } = event;
    const { plan } = run.stages.get(task.stageId)!;
    const error = event.type === "threw" ? toTaskError(thrown, plan, task) : faultError(event, plan, task);
    this.#failures.set(event.attemptId, error);
    if (run.attempts.delete(keyOf(event)))
      this.emit({ type: "task-end", task, outcome: "failed", error: error.message });
    if (!event.retry) run.ending.abort(error);
  }

  #deliver(run: Books | undefined, partition: number, blocks: Uint8Array[]): void {
    if (!run || run.ending.signal.aborted) return;
    try {
      this.#count(run, run.reports.get(partition)!);
      run.reports.delete(partition);
      run.job.onResult(partition, blocks);
    } catch (error) {
      run.ending.abort(error);
    }
  }

  #count({ job }: Run, { task, warnings, updates }: Report): void {
    for (const warning of warnings) this.emit({ type: "warning", warning, stageId: task.stageId });
    job.onUpdates(task.stageId, task.partitionId, updates);
  }

  #userOf(stageId: number): Books | undefined {
    return [...this.#running.values()].find(({ stages }) => stages.has(stageId));
  }

  /** The partitions of each stage that have to be computed, if nothing has been lost. */
  #plan({ job, stages }: Run): Map<number, Set<number>> {
    const planned = new Map(Array.from(stages.keys(), (id) => [id, new Set<number>()]));
    const need = (stageId: number, partition: number): void => {
      if (!this.#kept.get(stageId)?.done.has(partition)) planned.get(stageId)!.add(partition);
    };
    const shuffles = new Set<number>();
    planned.set(job.stage.plan.id, new Set(job.partitions));
    for (const { plan } of [...stages.values()].reverse()) {
      if (shuffles.has(plan.id)) for (const partition of indexes(0, plan.numPartitions)) need(plan.id, partition);
      for (const { operation, partition } of [...planned.get(plan.id)!].flatMap((at) => leavesOf(plan, at))) {
        if (operation.kind === "stored") need(operation.stage, partition);
        else if (operation.kind === "shuffled") shuffles.add(operation.stage);
      }
    }
    return planned;
  }
}

function keyOf({ attemptId, task }: TaskEvent): string {
  return `${attemptId}:${task.stageId}:${task.partitionId}`;
}
