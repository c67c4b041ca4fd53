// The backend for "local[N]": worker threads that share one arena of blocks and one scratch folder.
import { channel } from "node:diagnostics_channel";
import { RddcError } from "../errors.js";
import type { Backend, BackendOptions } from "../plan/backend.js";
import { Arena } from "../storage/arena.js";
import { BlockStore } from "../storage/block-store.js";
import { splitBudget } from "../storage/budget.js";
import { onProcessEnd } from "../storage/process-end.js";
import { newScratchPath, ScratchFolder, sweepScratch } from "../storage/scratch.js";
import { Collector } from "./collector.js";
import { holdingsOf, HOLDINGS_CHANNEL } from "./holdings.js";
import { Pool } from "./pool.js";
import { Scheduler } from "./scheduler.js";

export { setWorkerEntry } from "./spawn.js";

export function createThreadBackend(options: BackendOptions, threads: number): Backend {
  // Forgotten on `stop`, so that a context which is still referred to does not keep the arena.
  let parts: Parts | undefined = new Parts(options, threads);
  let stopped: Promise<void> | undefined;
  const collector = new Collector();
  return {
    async run(job) {
      if (parts === undefined) throw stoppedError();
      collector.consider(parts.store.bytesCommitted);
      await parts.scheduler.run(job);
    },
    async releaseStage(stageId) {
      // A job that is under way would only compute the stage again, with nobody left to release it.
      for (let user; (user = parts?.scheduler.userOf(stageId));) await user.over;
      parts?.store.release(stageId);
    },
    async releaseSnapshot(snapshotId) {
      for (const thread of parts?.pool.threads ?? []) thread.dropSnapshot(snapshotId);
    },
    async stop() {
      const bytesCommitted = parts?.store.bytesCommitted ?? 0;
      stopped ??= parts?.shutDown();
      parts = undefined;
      await stopped;
      setImmediate(() => collector.consider(bytesCommitted)).unref();
    },
  };
}

class Parts {
  readonly store: BlockStore;
  readonly pool: Pool;
  readonly scheduler: Scheduler;
  private readonly scratch: ScratchFolder;
  private withdrawCleanup: (() => void) | undefined;

  constructor({ memoryBytes, localDir, maxAttempts, emit }: BackendOptions, threads: number) {
    const { arenaBytes, taskBytes } = splitBudget(memoryBytes, threads);
    const needCleanup = (): void => void (this.withdrawCleanup ??= onProcessEnd(() => this.abandon()));
    const arena = new Arena(arenaBytes);
    this.scratch = new ScratchFolder(newScratchPath(localDir), needCleanup);
    this.store = new BlockStore(arena, this.scratch, emit);
    this.pool = new Pool(
      threads,
      { arena: arena.buffer, scratchPath: this.scratch.path, taskBytes },
      { needCleanup, warn: (warning) => emit({ type: "warning", warning }) },
    );
    this.scheduler = new Scheduler(this.pool, this.store, maxAttempts, emit);
    sweepScratch(localDir);
    channel(HOLDINGS_CHANNEL).publish(() => holdingsOf(this.scheduler, this.pool, this.store, arena));
  }

  async shutDown(): Promise<void> {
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
