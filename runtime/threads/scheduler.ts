// Decides which task runs where. Each job has a graph of its own; jobs meet only in the pool and in storage.
import type { Job } from "../plan/backend.js";
import type { EngineEvent } from "../plan/events.js";
import { IN_ARENA } from "../storage/block-table.js";
import type { BlockStore } from "../storage/block-store.js";
import { Attempt } from "./attempt.js";
import { JobRun } from "./job-run.js";
import { Outcomes } from "./outcomes.js";
import type { Pool } from "./pool.js";
import type { Ending } from "./protocol.js";
import type { Task } from "./task-graph.js";

/** Any worker can read any block, so the one that wrote a task's input is worth only a short wait. */
const LOCALITY_WAIT_MS = 10;

export class Scheduler {
  /** In the order of their turns. */
  readonly jobs = new Set<JobRun>();
  /** By slot. */
  readonly attempts = new Map<number, Attempt>();
  private readonly pool: Pool;
  private readonly store: BlockStore;
  private readonly emit: (event: EngineEvent) => void;
  private readonly outcomes: Outcomes;
  private lastFile = IN_ARENA;

  constructor(pool: Pool, store: BlockStore, maxAttempts: number, emit: (event: EngineEvent) => void) {
    this.pool = pool;
    this.store = store;
    this.emit = emit;
    this.outcomes = new Outcomes(this, store, maxAttempts, emit);
  }

  async run(job: Job): Promise<void> {
    job.signal.throwIfAborted();
    const run = new JobRun(job, this.store, this.emit);
    const cancel = (): void => this.fail(run, job.signal.reason);
    job.signal.addEventListener("abort", cancel);
    this.jobs.add(run);
    this.guard(run, () => run.graph.demand(job.stage, job.partitions));
    this.closeIfDone(run);
    this.dispatch();
    await run.over;
    job.signal.removeEventListener("abort", cancel);
    if (run.failure !== undefined) throw run.failure.reason;
  }

  /** The job rejects only when its tasks have ended, so that nothing writes output after the driver has tidied up. */
  fail(run: JobRun, reason: unknown): void {
    if (!this.jobs.has(run)) return;
    run.failure ??= { reason };
    for (const attempt of this.attempts.values()) if (attempt.run === run) attempt.abort();
    this.closeIfDone(run);
  }

  /** Fails the job with whatever `action` throws. */
  guard(run: JobRun, action: () => void): void {
    try {
      action();
    } catch (error) {
      this.fail(run, error);
    }
  }

  /** A job that runs or reads the stage. */
  userOf(stageId: number): JobRun | undefined {
    for (const run of this.jobs) if (run.graph.stages.has(stageId)) return run;
    return undefined;
  }

  private dispatch(): void {
    this.fillSlots((run, slot) => run.graph.ready.take(slot));
    this.fillSlots((run) => (run.runsAnywhere ? run.graph.ready.steal() : this.startLocalityWait(run)));
  }

  private fillSlots(pick: (run: JobRun, slot: number) => Task | undefined): void {
    for (let slot = 0; slot < this.pool.size; slot++) {
      if (this.attempts.has(slot)) continue;
      for (const run of this.byNeed()) {
        this.guard(run, () => {
          for (let task; !this.attempts.has(slot) && (task = pick(run, slot));) this.offer(run, task, slot);
        });
        if (this.attempts.has(slot)) break;
      }
    }
  }

  /** Jobs with fewer running tasks come first, and equals take turns. */
  private *byNeed(): Iterable<JobRun> {
    const served: JobRun[] = [];
    for (const run of this.jobs) {
      if (run.failure !== undefined) continue;
      if (run.running === 0) yield run;
      else served.push(run);
    }
    yield* served.sort((a, b) => a.running - b.running);
  }

  private startLocalityWait(run: JobRun): undefined {
    if (run.localityTimer !== undefined || !run.graph.ready.hasPreferences) return;
    run.localityTimer = setTimeout(() => {
      run.runsAnywhere = true;
      this.dispatch();
    }, LOCALITY_WAIT_MS);
  }

  /** Starts the task, unless another job has made or is making its output, or its inputs have gone. */
  private offer(run: JobRun, task: Task, slot: number): void {
    const { output } = task.owner;
    if (output?.get(task.partition) !== undefined) {
      this.emit({ type: "tasks-planned", jobId: run.job.id, stageId: output.id, count: -1 });
      run.graph.complete(task);
      return;
    }
    const twin =
      output &&
      [...this.attempts.values()].find(
        (other) => other.task.owner.output === output && other.task.partition === task.partition,
      );
    if (twin !== undefined) twin.followers.push({ run, task });
    else if (run.graph.confirm(task)) this.launch(run, task, slot);
  }

  private launch(run: JobRun, task: Task, slot: number): void {
    const thread = this.pool.threadFor(slot);
    const attempt = new Attempt(run, task, { slot, thread, file: ++this.lastFile }, this.store);
    try {
      thread.run(task.owner.stage, attempt.prepare(), {
        needRoom: (request) => attempt.moreRoom(request),
        progress: (rowsRead) => this.emit({ type: "task-progress", task: attempt.identity, rowsRead }),
        ended: (ending, workerDied) => this.conclude(attempt, ending, workerDied),
      });
    } catch (error) {
      attempt.release(false);
      throw error;
    }
    this.attempts.set(slot, attempt);
    run.running++;
    this.jobs.delete(run);
    this.jobs.add(run);
    this.emit({ type: "task-start", jobId: run.job.id, task: attempt.identity, worker: `thread ${slot + 1}` });
  }

  private conclude(attempt: Attempt, reported: Ending, workerDied: boolean): void {
    const { run, task } = attempt;
    const ending: Ending = attempt.isAborted ? { kind: "cancelled" } : reported;
    this.attempts.delete(attempt.slot);
    this.guard(run, () => this.outcomes.apply(attempt, ending));
    attempt.release(workerDied);
    for (const follower of attempt.followers) follower.run.graph.retry(follower.task);
    if (ending.kind === "succeeded" && Array.isArray(ending.output) && run.failure === undefined) {
      const blocks = ending.output;
      run.delivered.push(task);
      // The worker gets its next task first, and runs it while the driver decodes this result.
      this.dispatch();
      this.guard(run, () => run.job.onResult(task.partition, blocks));
    }
    run.running--;
    this.closeIfDone(run);
    this.dispatch();
  }

  private closeIfDone(run: JobRun): void {
    if (!run.isDone || !this.jobs.delete(run)) return;
    run.close();
    const unused = [...run.graph.stages.keys()].filter((id) => id === run.job.stage.plan.id || !this.userOf(id));
    for (const thread of this.pool.threads) thread.dropPlans(unused);
  }
}
