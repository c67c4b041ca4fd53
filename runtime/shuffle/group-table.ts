// Groups in memory. The pairs stay in the batches that they came in, beside the id of each key; at the end a counting
// sort by id lines up the values of each group.
import type { ValueCodec } from "../codec/types.js";
import { concatBatches } from "../columns/gather.js";
import { listShape, VACANT } from "../columns/shape.js";
import type { ColumnBatch } from "../columns/types.js";
import {
  BATCH_BYTES,
  BATCH_ROWS,
  batchOf,
  heldBytes,
  keysOf,
  type LabelledRows,
  rangeBytes,
  RowCutter,
  rowsByLabel,
  takeRows,
  valuesOf,
} from "./batches.js";
import { checkGroupFits, heapOverhead, SMALL_GROUP_BYTES } from "./group-limit.js";
import { KeyTable } from "./key-table.js";

export interface HeldPairs {
  readonly side: number;
  readonly pairs: ColumnBatch;
  readonly ids: Int32Array;
}

/** The values of one input, by group. */
interface Side extends LabelledRows {
  readonly values: ColumnBatch;
  readonly cutter: RowCutter;
}

const NO_VALUES = batchOf(VACANT, { kind: "boolean", values: new Uint8Array(0) }, 0);

export class GroupTable {
  readonly held: HeldPairs[] = [];
  private readonly sideCount: number;
  private readonly codec: ValueCodec;
  private readonly keys: KeyTable;
  private pairBytes = 0;
  /** The bytes of each group, from the first `weighed` batches. They are needed only once memory is short. */
  private weights = new Float64Array(0);
  private weighed = 0;
  private totalWeight = 0;
  private heaviest = 0;
  private rowCount = 0;

  constructor(sideCount: number, codec: ValueCodec) {
    this.sideCount = sideCount;
    this.codec = codec;
    this.keys = new KeyTable(codec);
  }

  /** With what `groups` will need: a copy of the values, a place for each, and a start for each group. */
  get byteSize(): number {
    return this.pairBytes + this.keys.byteSize + 4 * this.sideCount * this.keys.size + this.weights.byteLength;
  }

  add(side: number, pairs: ColumnBatch): void {
    const { column, shape, length } = keysOf(pairs);
    this.held.push({ side, pairs, ids: this.keys.idsOf(column, shape, length) });
    this.pairBytes += heldBytes(pairs) + heldBytes(valuesOf(pairs)) + 8 * length;
    this.rowCount += length;
  }

  /** Whether one group is most of the table, so that spilling would not help. Throws if that group is past all hope. */
  isMostlyOneGroup(): boolean {
    if (this.weights.length < this.keys.size) {
      const weights = new Float64Array(Math.max(this.keys.size, 2 * this.weights.length));
      weights.set(this.weights);
      this.weights = weights;
    }
    while (this.weighed < this.held.length) this.weigh(this.held[this.weighed++]);
    const share = this.weights[this.heaviest] / this.totalWeight;
    if (share <= 0.5) return false;
    const values = Math.floor(share * this.rowCount);
    const overhead = values * heapOverhead(valuesOf(this.held[this.held.length - 1].pairs).shape);
    checkGroupFits({ values, bytes: this.weights[this.heaviest], overhead }, () => this.keys.keyAt(this.heaviest));
    return true;
  }

  /** The keys, and for each side the lists of their values, in batches of bounded size. Empties the table. */
  *groups(): Generator<{ keys: ColumnBatch; lists: ColumnBatch[] }> {
    const sides = Array.from({ length: this.sideCount }, (_, side) => this.lineUp(side));
    this.held.length = 0;
    for (let from = 0; from < this.keys.size;) {
      const to = this.pieceEnd(sides, from);
      const { shape, column } = this.keys.keyColumn(from, to);
      yield { keys: batchOf(shape, column, to - from), lists: sides.map((side) => listsOf(side, from, to)) };
      from = to;
    }
  }

  private weigh({ pairs, ids }: HeldPairs): void {
    const { weights } = this;
    const { column } = valuesOf(pairs);
    for (let row = 0; row < ids.length; row++) {
      const bytes = Math.max(1, rangeBytes(column, row, row + 1));
      this.totalWeight += bytes;
      if ((weights[ids[row]] += bytes) > weights[this.heaviest]) this.heaviest = ids[row];
    }
  }

  private lineUp(side: number): Side {
    const held = this.held.filter((entry) => entry.side === side);
    const batches = held.map(({ pairs }) => valuesOf(pairs));
    const values = batches.length === 0 ? NO_VALUES : concatBatches(batches, this.codec);
    const ids = held.map((entry) => entry.ids);
    return { values, cutter: new RowCutter(values), ...rowsByLabel(ids, this.keys.size) };
  }

  private pieceEnd(sides: readonly Side[], from: number): number {
    const limit = Math.min(from + BATCH_ROWS, this.keys.size);
    let id = from;
    for (let total = 0; id < limit && total < BATCH_BYTES; id++) {
      let bytes = 0;
      for (const { cutter, rows, starts } of sides) bytes += 4 + cutter.bytesAtMost(rows, starts[id], starts[id + 1]);
      if (bytes > SMALL_GROUP_BYTES) this.checkFits(sides, id);
      total += bytes + this.keys.bytesOf(id);
    }
    return id;
  }

  private checkFits(sides: readonly Side[], id: number): void {
    const size = { values: 0, bytes: 0, overhead: 0 };
    for (const { values, cutter, rows, starts } of sides) {
      const count = starts[id + 1] - starts[id];
      size.values += count;
      size.bytes += cutter.bytes(rows, starts[id], starts[id + 1]);
      size.overhead += count * heapOverhead(values.shape);
    }
    checkGroupFits(size, () => this.keys.keyAt(id));
  }
}

function listsOf({ values, starts, rows }: Side, from: number, to: number): ColumnBatch {
  const offsets = new Int32Array(to - from + 1);
  for (let id = from; id <= to; id++) offsets[id - from] = starts[id] - starts[from];
  const item = takeRows(values, rows.subarray(starts[from], starts[to])).column;
  return batchOf(listShape(values.shape), { kind: "list", offsets, item }, to - from);
}
