import { totalLength, type Arena } from "../storage/arena.js";
import { outputFileName } from "../storage/block-file.js";
import type { BlockStore } from "../storage/block-store.js";
import type { Pool } from "./pool.js";
import type { Scheduler } from "./scheduler.js";

/** Each new backend publishes a `() => Holdings` on this diagnostics channel. */
export const HOLDINGS_CHANNEL = "rddc:internal:holdings";

/** An account of the backend's tables, by which tests and benchmarks find leaks. */
export interface Holdings {
  /** Each is 0 whenever no job is running. */
  readonly transient: Readonly<Record<"jobs" | "attempts" | "plans" | "claims" | "pins" | "reservedBytes", number>>;
  /** What is kept for later jobs, until the driver releases it. */
  readonly kept: {
    readonly stages: number;
    readonly snapshots: number;
    readonly memoryBytes: number;
    readonly files: readonly string[];
  };
}

function sum<T>(items: readonly T[], measure: (item: T) => number): number {
  return items.reduce((total, item) => total + measure(item), 0);
}

export function holdingsOf(scheduler: Scheduler, { threads }: Pool, store: BlockStore, arena: Arena): Holdings {
  const stages = store.outputs;
  const outputs = stages.flatMap((stage) => stage.all());
  const memoryBytes = sum(outputs, (output) => totalLength(output.extents));
  return {
    transient: {
      jobs: scheduler.jobs.size,
      attempts: scheduler.attempts.size,
      plans: sum(threads, (thread) => thread.planCount),
      claims: sum(stages, (stage) => stage.claims.size),
      pins: sum(outputs, (output) => output.readers),
      reservedBytes: arena.usedBytes - memoryBytes,
    },
    kept: {
      stages: stages.length,
      snapshots: sum(threads, (thread) => thread.snapshotCount),
      memoryBytes,
      files: outputs.filter((output) => output.diskBytes > 0).map((output) => outputFileName(output.file)),
    },
  };
}
