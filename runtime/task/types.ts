// What a backend and a task ask of each other.
import type { ColumnBatch } from "../columns/types.js";
import type { ValueCodec } from "../codec/types.js";
import type { Layout } from "../io/csv/layout.js";
import type { Warning } from "../plan/events.js";
import type { PartitionOf, RangeSplit } from "../plan/stage.js";

/** Whole lines of valid UTF-8, each ended by LF, with no CR and no byte-order mark. Valid until the next batch is asked for. */
export interface TextBatch {
  readonly kind: "text";
  readonly bytes: Buffer;
}

/** Whole CSV records of valid UTF-8, the last ended by a line end. Valid until the next batch is asked for. */
export interface CsvBatch {
  readonly kind: "csv";
  readonly bytes: Buffer;
  readonly layout: Layout;
  /** The row that starts at a position; undefined if it is blank or is skipped. Throws if it is malformed. */
  readRecord(start: number): object | undefined;
}

/** Lines as in a `TextBatch`, each of which should hold a JSON value. */
export interface JsonBatch {
  readonly kind: "json";
  readonly bytes: Buffer;
  /** Undefined for a line that is blank, or malformed and skipped. */
  parse(start: number, end: number): unknown;
}

/** Elements on the heap, which the reader may change. Read once. */
export interface ValueBatch {
  readonly kind: "values";
  readonly values: Iterable<unknown>;
}

export interface RangeBatch extends RangeSplit {
  readonly kind: "range";
}

export type Batch = TextBatch | CsvBatch | JsonBatch | ValueBatch | RangeBatch | ColumnBatch;

/**
 * A partition, a batch at a time. A promise among the batches means "await this before asking for more", which lets
 * one generator serve synchronous and asynchronous data. A stream that ever waits does so before its first batch.
 */
export type Stream = Iterable<Batch | Promise<unknown>>;

/** Blocks put aside on disk, for as long as the task runs. It is kept open only while it is written or read. */
export interface SpillFile {
  /** Copies the block, and returns its number. */
  append(block: Uint8Array): number;
  read(blockNumber: number): Uint8Array;
  delete(): void;
}

/** The backend's side of a task. Blocks that it hands out start on a multiple of 8 bytes, and are never written to. */
export interface TaskHost {
  /** What the task's tables and buffers may hold together before they spill. */
  readonly memoryBytes: number;
  /** What `Stage.split` gave for a "read" or "range" leaf. */
  split(leaf: PartitionOf): unknown;
  /** The blocks of a "literal", "stored" or "shuffled" leaf. May be asked for more than once. */
  blocks(leaf: PartitionOf): Iterable<Uint8Array>;
  /** Copies a block of output. `bucket` is its partition after a shuffle, else 0. */
  write(bucket: number, block: Uint8Array): void;
  createSpillFile(): SpillFile;
  /** Called between batches. It may throw, to end a cancelled task. */
  progress(rowsRead: number): void;
}

/** One operator's share of a task's memory. */
export interface MemoryGrant {
  /** Says how many bytes the operator now holds. False means that it should spill. */
  resize(bytes: number): boolean;
}

/** What operators and file formats may use. */
export interface TaskResources {
  readonly codec: ValueCodec;
  readonly memoryBytes: number;
  grantMemory(): MemoryGrant;
  createSpillFile(): SpillFile;
  warn(warning: Warning): void;
}

export interface AccumulatorUpdate {
  readonly accumulatorId: number;
  readonly bytes: Uint8Array;
}

export interface TaskMetrics {
  rowsRead: number;
  rowsWritten: number;
  bytesWritten: number;
  bytesSpilled: number;
  /** The loops that were generated for the stage; reported by the first task to run each on a worker. */
  loops: { readonly code: string; readonly notes: readonly string[] }[];
}

export interface TaskReport {
  readonly updates: readonly AccumulatorUpdate[];
  readonly warnings: readonly Warning[];
  readonly metrics: TaskMetrics;
}
