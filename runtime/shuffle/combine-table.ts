// One running value for each key, within a memory grant.
//
// Laws:
// - Pairs come out in order of their keys' first appearance since the table was last emptied.
// - The table is emptied, into `overflow`, only between rows, so each value is in exactly one partial result.
import { getHeapStatistics } from "node:v8";
import { BytesBuilder, groupColumn } from "../columns/builders.js";
import { NUMBER } from "../columns/shape.js";
import type { Column, ColumnBatch, Shape } from "../columns/types.js";
import { ColumnWriter, type Leaf } from "../columns/writer.js";
import { RddcError } from "../errors.js";
import type { TaskResources } from "../task/types.js";
import { Allowance } from "./allowance.js";
import { BATCH_BYTES, BATCH_ROWS, batchOf, keysOf, valuesOf, zipBatches } from "./batches.js";
import { CombinedValues, FLAT } from "./combine-values.js";
import { estimateSize } from "./estimate-size.js";
import { KeyTable } from "./key-table.js";
import { showKey } from "./routing.js";

const FIRST_CAPACITY = 64;
const FIRST_REVIEW = 32;
const MAX_REVIEW_INTERVAL = 8192;
const SIZE_SAMPLES = 24;
/** Well short of the longest array that V8 allows. */
const MAX_BOXED = 2 ** 25;

export interface CombineOptions {
  /** Takes the partial results when memory runs out. Without it, the table keeps growing. */
  readonly overflow?: (pairs: ColumnBatch) => void;
  readonly countsRows?: boolean;
}

export class CombineTable extends CombinedValues {
  readonly keys: KeyTable;
  /** Whether loops are to keep `rowCount`. */
  readonly countsRows: boolean;
  rowCount: number = 0;
  private readonly resources: TaskResources;
  private readonly overflow: CombineOptions["overflow"];
  private readonly allowance: Allowance;
  private readonly maxHeapBytes = getHeapStatistics().heap_size_limit / 4;
  /** Memory is reviewed after this many more changes that may have taken some. */
  private untilReview = FIRST_REVIEW;
  private reviewInterval = FIRST_REVIEW;
  private lastId = 0;

  constructor(resources: TaskResources, { overflow, countsRows = false }: CombineOptions) {
    super();
    this.keys = new KeyTable(resources.codec);
    this.countsRows = countsRows;
    this.resources = resources;
    this.overflow = overflow;
    this.allowance = new Allowance(resources);
    this.resize(FIRST_CAPACITY, false);
  }

  override started(id: number): void {
    super.started(id);
    this.changed(id);
  }

  override set(id: number, value: unknown): void {
    super.set(id, value);
    this.changed(id);
  }

  /** Looks up a batch's keys together, which overlaps the cache misses, and has `merge` run over [id, value] pairs. */
  addBatch(pairs: ColumnBatch, merge: (byId: ColumnBatch) => void): void {
    const { column, shape, length } = keysOf(pairs);
    const ids = new Float64Array(this.keys.idsOf(column, shape, length));
    this.reserve(this.keys.size);
    this.rowCount += length;
    this.untilReview = 2 * length + 1;
    merge(zipBatches(batchOf(NUMBER, { kind: "number", values: ids }, length), valuesOf(pairs)));
    this.review();
  }

  /** Gives up all the pairs, and leaves the table empty. */
  *drain(): Generator<ColumnBatch> {
    const { keys } = this;
    for (let from = 0, to = 0; from < keys.size; from = to) {
      for (let bytes = 0; to < keys.size && to - from < BATCH_ROWS && bytes < BATCH_BYTES; to++) {
        bytes += keys.bytesOf(to) + 8 * this.width;
      }
      for (const values of this.valueBatches(from, to)) {
        const { shape, column } = keys.keyColumn(from, (from += values.length));
        yield zipBatches(batchOf(shape, column, values.length), values);
      }
    }
    keys.clear();
    this.resize(FIRST_CAPACITY, false);
    this.boxed = [];
    this.strings = [];
    this.flatBelow = this.boxedCount = this.rowCount = 0;
    this.untilReview = this.reviewInterval = FIRST_REVIEW;
    this.allowance.release();
  }

  private changed(id: number): void {
    this.lastId = id;
    this.reserve(id + 1);
    if (--this.untilReview === 0) this.review();
  }

  private reserve(id: number): void {
    if (id >= this.states.length) this.resize(Math.max(2 * this.states.length, id + 1), true);
  }

  private review(): void {
    const heapBytes = this.heapBytes();
    const bytes = this.keys.byteSize + this.states.byteLength + this.numbers.byteLength + heapBytes;
    // The arrays double as they grow, and for a moment both the old and the new one exist.
    const fits =
      this.allowance.hold(1.5 * bytes) &&
      heapBytes <= this.maxHeapBytes &&
      Math.max(this.boxed.length, this.strings.length) <= MAX_BOXED;
    const perChange = bytes / Math.max(1, this.keys.size);
    const affordable = Math.ceil(this.resources.memoryBytes / 8 / perChange);
    this.reviewInterval = Math.max(FIRST_REVIEW, Math.min(2 * this.reviewInterval, affordable, MAX_REVIEW_INTERVAL));
    this.untilReview = this.reviewInterval;
    if (fits || !this.overflow || this.keys.size <= 1) return;
    for (const pairs of this.drain()) this.overflow(pairs);
  }

  /** From an even sample, and from the value changed last, which is likely to be the fastest growing. */
  private heapBytes(): number {
    const { boxedCount, stringWidth, lastId } = this;
    if (boxedCount === 0 && stringWidth === 0) return 0;
    const latest = this.heapBytesOf(lastId);
    if (latest > 2 * this.maxHeapBytes) throw valueTooLarge(this.keys.keyAt(lastId));
    const ids = Math.max(1, this.boxed.length, this.strings.length / Math.max(stringWidth, 1));
    const samples = Math.min(SIZE_SAMPLES, ids);
    let sampled = 0;
    for (let i = 0; i < samples; i++) sampled += this.heapBytesOf(Math.floor((i * ids) / samples));
    return Math.max(latest, (sampled / samples) * ids);
  }

  private heapBytesOf(id: number): number {
    let bytes = estimateSize(this.boxed[id]);
    for (let i = 0; i < this.stringWidth; i++) bytes += estimateSize(this.strings[id * this.stringWidth + i]);
    return bytes;
  }

  private *valueBatches(from: number, to: number): Generator<ColumnBatch> {
    if (this.boxedCount === 0 && this.stringWidth === 0)
      return yield batchOf(this.shape!, this.flatColumn(this.shape!, from, to, { leaf: 0 }), to - from);
    const ready: ColumnBatch[] = [];
    const writer = new ColumnWriter(this.resources.codec, (batch) => ready.push(batch), { label: "value" });
    const leaves = this.shape ? writer.leavesFor(this.shape) : [];
    for (let id = from; id < to; id++) {
      if (this.fitsColumns(id)) this.writeFields(id, writer, leaves);
      else writer.append(this.get(id));
      if (ready.length > 0) yield* ready.splice(0);
    }
    writer.flush();
    yield* ready;
  }

  private fitsColumns(id: number): boolean {
    const { strings, stringWidth } = this;
    if (this.states[id] !== FLAT) return false;
    for (let i = 0; i < stringWidth; i++) if (!strings[id * stringWidth + i].isWellFormed()) return false;
    return true;
  }

  private writeFields(id: number, writer: ColumnWriter, leaves: readonly Leaf[]): void {
    let number = id * this.width;
    let string = id * this.stringWidth;
    writer.beginRow(this.shape!);
    for (const leaf of leaves) {
      if (leaf instanceof BytesBuilder) leaf.push(this.strings[string++]);
      else leaf.push(this.numbers[number++]);
    }
    writer.endRow();
  }

  private flatColumn(shape: Shape, from: number, to: number, next: { leaf: number }): Column {
    if ("items" in shape)
      return groupColumn(
        shape,
        shape.items.map((item) => this.flatColumn(item, from, to, next)),
      );
    const { numbers, width } = this;
    const leaf = next.leaf++;
    const values = new Float64Array(to - from);
    for (let id = from; id < to; id++) values[id - from] = numbers[id * width + leaf];
    return { kind: "number", values };
  }
}

function valueTooLarge(key: unknown): RddcError {
  return new RddcError(
    "group-too-large",
    `The combined value of the key ${showKey(key)} is too large for a worker's heap. ` +
      "Keep less for each key, split the key, or raise Node's --max-old-space-size.",
  );
}
