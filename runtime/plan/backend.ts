// All that the driver asks of worker threads or of Spark.
import type { Snapshot } from "../closure/types.js";
import type { AccumulatorUpdate } from "../task/types.js";
import type { EngineEvent } from "./events.js";
import type { Leaf } from "./leaves.js";
import type { Origin, StagePlan } from "./stage.js";

/**
 * A stage on the driver. A backend keeps the output of "shuffle" and "store" stages under `plan.id` until it is
 * released, and holds a `Stage` only while a job needs it, so that the driver can tell when one is unreachable.
 */
export interface Stage {
  readonly plan: StagePlan;
  /** The stages that its "shuffled" and "stored" operators name. */
  readonly parents: readonly Stage[];
  /** Those of `plan.snapshots`. What they need in turn is not listed. */
  readonly snapshots: readonly Snapshot[];
  /** The split of a "read" or "range" leaf, which survives JSON; or the blocks of a "literal" one. */
  split(leaf: Leaf): unknown;
}

/** The options of `hadoopRDD` or `saveAsHadoopDataset`: the names of classes, and `conf`. */
export type HadoopFormat = Readonly<Record<string, string | Readonly<Record<string, string>>>>;

export interface HadoopInput {
  /** What a "hadoop" leaf calls it. */
  readonly source: number;
  readonly numPartitions: number;
}

/** Blocks that wait on disk, and are read one at a time. */
export interface Spool {
  blocks(): Iterable<Uint8Array>;
  delete(): void;
}

export interface Job {
  readonly id: number;
  /** A "result" stage. */
  readonly stage: Stage;
  readonly partitions: readonly number[];
  readonly signal: AbortSignal;
  /** A task whose result passes this many bytes fails the job. */
  readonly maxResultBytes: number;
  /** The stage's pairs go to this OutputFormat, and there are no results. Only for Spark. */
  readonly hadoopOutput?: HadoopFormat;
  /** Called once for each partition, in any order. What it throws fails the job. */
  onResult(partition: number, blocks: Uint8Array[]): void;
  /** If given, a backend may leave all but the start of a large result on disk. That is not charged to the limit. */
  readonly onSpool?: (partition: number, rest: Spool) => void;
  /** Called when a task of any stage succeeds, unless it ran only to replace output that was lost. */
  onUpdates(stageId: number, partition: number, updates: readonly AccumulatorUpdate[]): void;
}

export interface BackendOptions {
  readonly master: string;
  readonly appName: string;
  readonly memoryBytes: number;
  readonly localDir: string;
  readonly maxAttempts: number;
  readonly spark: Readonly<Record<string, string>>;
  emit(event: EngineEvent): void;
}

export interface Backend {
  /** Runs the job and whatever it lacks. Rejects with a `TaskError`, or with the signal's reason. */
  run(job: Job): Promise<void>;
  /** Lists the splits of an InputFormat. Only Spark has it. */
  openHadoopInput?(format: HadoopFormat, origin: Origin): Promise<HadoopInput>;
  /** Frees a stage's output. A job that needs it again computes it again. */
  releaseStage(stageId: number): Promise<void>;
  /** Frees the workers' copies of a snapshot. A job that needs it again sends it again. */
  releaseSnapshot(snapshotId: number): Promise<void>;
  stop(): Promise<void>;
}
