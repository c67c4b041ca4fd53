// Sorts pairs by key.
//
// Laws:
// - The output is the input in the order of `compareKeys`, or its reverse; pairs with equal keys keep their order.
// - That holds whether or not it spills: what does not fit is written as sorted runs, which are then merged.
import { concatBatches } from "../columns/gather.js";
import { rowReader } from "../columns/reader.js";
import type { ColumnBatch } from "../columns/types.js";
import { compareKeys } from "../keys/compare.js";
import type { TaskResources } from "../task/types.js";
import { Allowance } from "./allowance.js";
import { BATCH_BYTES, heldBytes, keysOf, sliceRows, takeInPieces } from "./batches.js";
import { sortingBytes, sortRows } from "./sort-rows.js";
import { SpilledBatches } from "./spilled-batches.js";

/** Each run in a merge has a batch in memory, which may be copied twice on its way out. */
const BYTES_PER_MERGED_RUN = 3 * BATCH_BYTES;
const MIN_MERGED_RUNS = 4;
const MAX_MERGED_RUNS = 128;

/** A run that is being merged: what remains of it starts at row `from` of `batch`. */
interface Cursor {
  readonly rest: Iterator<ColumnBatch, void>;
  readonly batch: ColumnBatch;
  readonly keyAt: (row: number) => unknown;
  readonly lastKey: unknown;
  from: number;
}

export class Sorter {
  private readonly ascending: boolean;
  private readonly resources: TaskResources;
  private readonly allowance: Allowance;
  private readonly held: ColumnBatch[] = [];
  private bytes = 0;
  private runs: SpilledBatches[] = [];

  constructor(ascending: boolean, resources: TaskResources) {
    this.ascending = ascending;
    this.resources = resources;
    this.allowance = new Allowance(resources);
  }

  add(pairs: ColumnBatch): void {
    if (pairs.length === 0) return;
    this.held.push(pairs);
    // The batches are copied into one before they are sorted.
    this.bytes += 2 * heldBytes(pairs) + sortingBytes(keysOf(pairs));
    if (!this.allowance.hold(this.bytes)) this.spill();
  }

  *finish(): Generator<ColumnBatch> {
    try {
      if (this.runs.length === 0) return yield* this.sorted(this.held);
      this.spill();
      const affordable = Math.floor(this.resources.memoryBytes / BYTES_PER_MERGED_RUN);
      const width = Math.min(MAX_MERGED_RUNS, Math.max(MIN_MERGED_RUNS, affordable));
      this.allowance.hold(Math.min(width, this.runs.length) * BYTES_PER_MERGED_RUN);
      while (this.runs.length > width) this.mergeNeighbours(width);
      yield* this.merged(this.runs);
    } finally {
      for (const run of this.runs) run.delete();
      this.allowance.release();
    }
  }

  private spill(): void {
    if (this.held.length > 0) this.runs.push(this.writeRun(this.sorted(this.held)));
    this.bytes = 0;
    this.allowance.release();
  }

  private writeRun(batches: Iterable<ColumnBatch>): SpilledBatches {
    const run = new SpilledBatches(this.resources);
    for (const batch of batches) run.append(batch);
    return run;
  }

  /** Empties `batches`, so that they can be collected while their copy is sorted. */
  private sorted(batches: ColumnBatch[]): Iterable<ColumnBatch> {
    if (batches.length === 0) return [];
    const { codec } = this.resources;
    const pairs = concatBatches(batches.splice(0), codec);
    return takeInPieces(pairs, sortRows(keysOf(pairs), this.ascending, codec));
  }

  /** One pass over the runs, which stops as soon as few enough are left. */
  private mergeNeighbours(width: number): void {
    const { runs } = this;
    for (let at = 0; at + 1 < runs.length && runs.length > width; at++) {
      const neighbours = runs.slice(at, at + Math.min(width, runs.length - width + 1));
      runs.splice(at, neighbours.length, this.writeRun(this.merged(neighbours)));
    }
  }

  /**
   * Merges a batch at a time, not a row at a time. Of the batches in hand, one ends first; every row that precedes its
   * end is in hand too, and those rows are put in order by the same sort that made the runs.
   */
  private *merged(runs: readonly SpilledBatches[]): Generator<ColumnBatch> {
    const direction = this.ascending ? 1 : -1;
    let cursors = runs.flatMap((run) => this.nextCursor(run.drain()));
    while (cursors.length > 0) {
      const first = cursors.reduce((a, b) => (direction * compareKeys(a.lastKey, b.lastKey) <= 0 ? a : b));
      const firstIndex = cursors.indexOf(first);
      const pieces: ColumnBatch[] = [];
      cursors = cursors.flatMap((cursor, index) => {
        const { batch, from, keyAt } = cursor;
        // A tie precedes the end only if it came in an earlier run.
        const greatestOrder = index <= firstIndex ? 0 : -1;
        let end = batch.length;
        while (cursor.from < end) {
          const middle = (cursor.from + end) >>> 1;
          if (direction * compareKeys(keyAt(middle), first.lastKey) <= greatestOrder) cursor.from = middle + 1;
          else end = middle;
        }
        if (end > from) pieces.push(sliceRows(batch, from, end));
        return end < batch.length ? [cursor] : this.nextCursor(cursor.rest);
      });
      yield* pieces.length === 1 ? pieces : this.sorted(pieces);
    }
  }

  /** None at the end of the run. */
  private nextCursor(rest: Iterator<ColumnBatch, void>): Cursor[] {
    const { value: batch } = rest.next();
    if (!batch) return [];
    const { column, shape } = keysOf(batch);
    const keyAt = rowReader(column, shape, this.resources.codec);
    return [{ rest, batch, keyAt, lastKey: keyAt(batch.length - 1), from: 0 }];
  }
}
