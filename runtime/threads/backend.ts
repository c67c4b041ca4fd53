// The backend for "local[N]": worker threads that share one arena of blocks and one scratch folder.
import { RddcError } from "../errors.js";
import type { Backend, BackendOptions, Job } from "../plan/backend.js";
import { Arena } from "../storage/arena.js";
import { BlockStore } from "../storage/block-store.js";
import { splitBudget } from "../storage/budget.js";
import { onProcessEnd } from "../storage/process-end.js";
import { newScratchPath, ScratchFolder, sweepScratch } from "../storage/scratch.js";
import { Collector } from "./collector.js";
import { holdingsOf, type Holdings } from "./holdings.js";
import { Pool } from "./pool.js";
import { Scheduler } from "./scheduler.js";

export { setWorkerEntry } from "./spawn.js";

export function createThreadBackend(options: BackendOptions, threads: number): Backend {
  return new ThreadBackend(options, threads);
}

class ThreadBackend implements Backend {
  readonly parallelism: number;
  private readonly scratch: ScratchFolder;
  private readonly arena: Arena;
  private readonly store: BlockStore;
  private readonly pool: Pool;
  private readonly scheduler: Scheduler;
  private readonly collector = new Collector();
  private withdrawCleanup: (() => void) | undefined;
  private stopping: Promise<void> | undefined;

  constructor(options: BackendOptions, threads: number) {
    const { arenaBytes, taskBytes } = splitBudget(options.memoryBytes, threads);
    const emit = options.emit.bind(options);
    const needCleanup = (): void => void (this.withdrawCleanup ??= onProcessEnd(() => this.abandon()));
    this.parallelism = threads;
    this.scratch = new ScratchFolder(newScratchPath(options.localDir), needCleanup);
    this.arena = new Arena(arenaBytes);
    this.store = new BlockStore(this.arena, this.scratch, emit);
    this.pool = new Pool(
      threads,
      { arena: this.arena.buffer, scratchPath: this.scratch.path, taskBytes },
      { needCleanup, warn: (warning) => emit({ type: "warning", warning }) },
    );
    this.scheduler = new Scheduler(this.pool, this.store, options.maxAttempts, emit);
    sweepScratch(options.localDir);
  }

  async run(job: Job): Promise<void> {
    if (this.stopping !== undefined) throw stoppedError();
    this.collector.consider(this.store.bytesCommitted);
    await this.scheduler.run(job);
  }

  async releaseStage(stageId: number): Promise<void> {
    // A job that is under way would only compute the stage again, with nobody left to release it.
    for (let user; (user = this.scheduler.userOf(stageId));) await user.over;
    this.store.release(stageId);
  }

  async releaseSnapshot(snapshotId: number): Promise<void> {
    for (const thread of this.pool.threads) thread.dropSnapshot(snapshotId);
  }

  stop(): Promise<void> {
    return (this.stopping ??= this.shutDown());
  }

  holdings(): Holdings {
    return holdingsOf(this.scheduler, this.pool, this.store, this.arena);
  }

  private async shutDown(): Promise<void> {
    const runs = [...this.scheduler.jobs];
    for (const run of runs) this.scheduler.fail(run, stoppedError());
    await Promise.all(runs.map((run) => run.over));
    await this.pool.retire();
    this.scratch.deleteAll();
    this.withdrawCleanup?.();
  }

  /** The process is ending, and nothing can be awaited. */
  private abandon(): void {
    for (const thread of this.pool.threads) {
      thread.terminate();
      thread.killChildren();
    }
    this.scratch.deleteAll();
  }
}

function stoppedError(): RddcError {
  return new RddcError("cancelled", "The job was cancelled, because its context was stopped.");
}
