// The driver's record of what a "shuffle" or "store" stage has written.
import type { Placement, StagePlan } from "../plan/stage.js";
import type { Extent } from "./arena.js";
import type { BlockTable } from "./block-table.js";

const SHUFFLE_PLACEMENT: Placement = { memory: true, disk: true, replicas: 1 };

/** The output of one successful task. */
export interface TaskOutput {
  readonly stage: StageOutput;
  readonly partition: number;
  readonly file: number;
  /** The worker that wrote it. */
  readonly writer: number;
  blocks: BlockTable;
  extents: readonly Extent[];
  diskBytes: number;
  /** How many running tasks have been told where its blocks are. Until there are none, the blocks stay put. */
  readers: number;
}

/** Rows of one task's output. */
export interface OutputRows {
  readonly output: TaskOutput;
  readonly rows: number[];
}

export class StageOutput {
  readonly id: number;
  readonly numPartitions: number;
  readonly isShuffle: boolean;
  readonly placement: Placement;
  /** Those of its outputs that have blocks in the arena, oldest first. */
  readonly resident = new Set<TaskOutput>();
  /** Partitions whose accumulator updates have been delivered. */
  readonly counted = new Set<number>();
  /** Partitions that were dropped for want of room. Computing one again is no recovery: it adds to accumulators. */
  readonly evicted = new Set<number>();
  /** A checksum of each output that was lost, to compare with its replacement. */
  readonly lost = new Map<number, number>();
  /** For each partition, how many tasks are going to read it. */
  readonly claims = new Map<number, number>();
  /** The stages that its tasks have read. */
  readonly sources = new Set<StageOutput>();
  private readonly outputs = new Map<number, TaskOutput>();
  private buckets: Map<number, OutputRows[]> | undefined;

  constructor({ id, numPartitions, output }: StagePlan) {
    this.id = id;
    this.numPartitions = numPartitions;
    this.isShuffle = output.kind === "shuffle";
    this.placement = output.kind === "store" ? output.placement : SHUFFLE_PLACEMENT;
  }

  get(partition: number): TaskOutput | undefined {
    return this.outputs.get(partition);
  }

  all(): TaskOutput[] {
    return [...this.outputs.values()];
  }

  add(output: TaskOutput): void {
    this.outputs.set(output.partition, output);
    if (output.extents.length > 0) this.resident.add(output);
    this.buckets = undefined;
  }

  remove(output: TaskOutput): void {
    this.outputs.delete(output.partition);
    this.resident.delete(output);
    this.buckets = undefined;
  }

  /** Whether a task can read this partition: of a shuffle, only once every map task has written its part. */
  canServe(partition: number): boolean {
    return this.isShuffle ? this.outputs.size === this.numPartitions : this.outputs.has(partition);
  }

  /** The blocks of a partition that it can serve, in order. */
  rowsFor(partition: number): readonly OutputRows[] {
    if (this.isShuffle) return (this.buckets ??= this.indexBuckets()).get(partition) ?? [];
    const output = this.get(partition);
    return output ? [{ output, rows: Array.from({ length: output.blocks.size }, (_, row) => row) }] : [];
  }

  /** Sparse, so that its cost is in the blocks that exist and not in maps × buckets. */
  private indexBuckets(): Map<number, OutputRows[]> {
    const buckets = new Map<number, OutputRows[]>();
    for (const output of this.all().sort((a, b) => a.partition - b.partition)) {
      for (let row = 0; row < output.blocks.size; row++) {
        const bucket = output.blocks.tag(row);
        const entries = buckets.get(bucket);
        const last = entries?.at(-1);
        if (entries === undefined) buckets.set(bucket, [{ output, rows: [row] }]);
        else if (last?.output === output) last.rows.push(row);
        else entries.push({ output, rows: [row] });
      }
    }
    return buckets;
  }
}
