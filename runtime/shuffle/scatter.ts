// Deals rows out to buckets.
//
// Laws:
// - Each row is given out once, and the rows of a bucket keep their order.
// - Rows are held back only until a bucket's share makes a batch of worthwhile size, or until memory is short.
// - The cost is linear in the rows, however many buckets there are.
import type { ValueCodec } from "../codec/types.js";
import { concatBatches } from "../columns/gather.js";
import type { ColumnBatch } from "../columns/types.js";
import type { TaskResources } from "../task/types.js";
import { Allowance } from "./allowance.js";
import { allRows, BATCH_BYTES, heldBytes, RowCutter, rowsByLabel, takeInPieces } from "./batches.js";

/** For each bucket. */
const WORTHWHILE_BYTES = 1 << 16;
const MAX_PENDING_BYTES = 1 << 26;

export class Scatter {
  private readonly bucketCount: number;
  private readonly codec: ValueCodec;
  private readonly allowance: Allowance;
  private readonly emit: (bucket: number, batch: ColumnBatch) => void;
  private batches: ColumnBatch[] = [];
  private buckets: Int32Array[] = [];
  private bytes = 0;

  constructor(bucketCount: number, resources: TaskResources, emit: (bucket: number, batch: ColumnBatch) => void) {
    this.bucketCount = bucketCount;
    this.codec = resources.codec;
    this.allowance = new Allowance(resources);
    this.emit = emit;
  }

  /** Row i goes to `buckets[i]`. */
  add(batch: ColumnBatch, buckets: Int32Array): void {
    if (batch.length === 0) return;
    if (this.batches.length > 0 && this.batches[0].shape !== batch.shape) this.flush();
    this.batches.push(batch);
    this.buckets.push(buckets);
    this.bytes += heldBytes(batch) + 4 * batch.length;
    const enough = Math.min(MAX_PENDING_BYTES, WORTHWHILE_BYTES * this.bucketCount);
    if (this.bytes >= enough || !this.allowance.hold(2 * this.bytes)) this.flush();
  }

  flush(): void {
    if (this.batches.length === 0) return;
    const batch = concatBatches(this.batches, this.codec);
    const { buckets, bucketCount } = this;
    this.batches = [];
    this.buckets = [];
    this.bytes = 0;
    const cutter = new RowCutter(batch);
    const shares = bucketCount > 16 * batch.length ? sparseShares(buckets) : denseShares(buckets, bucketCount);
    for (const [bucket, rows] of shares) {
      const isWhole = rows.length === batch.length && heldBytes(batch) <= 2 * BATCH_BYTES;
      for (const piece of isWhole ? [batch] : takeInPieces(batch, rows, cutter)) this.emit(bucket, piece);
    }
    this.allowance.release();
  }
}

type Share = [bucket: number, rows: Int32Array];

function* denseShares(buckets: readonly Int32Array[], bucketCount: number): Generator<Share> {
  const { starts, rows } = rowsByLabel(buckets, bucketCount);
  for (let bucket = 0; bucket < bucketCount; bucket++) {
    if (starts[bucket] < starts[bucket + 1]) yield [bucket, rows.subarray(starts[bucket], starts[bucket + 1])];
  }
}

/** For a few rows among many buckets, where even counting the buckets would cost more than sorting the rows. */
function* sparseShares(bucketArrays: readonly Int32Array[]): Generator<Share> {
  const buckets = bucketArrays.flatMap((array) => [...array]);
  const rows = allRows(buckets.length).sort((a, b) => buckets[a] - buckets[b] || a - b);
  for (let from = 0, to = 0; from < rows.length; from = to) {
    while (to < rows.length && buckets[rows[to]] === buckets[rows[from]]) to++;
    yield [buckets[rows[from]], rows.subarray(from, to)];
  }
}
