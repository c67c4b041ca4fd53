// Small steps on batches of pairs, which all the operators share.
import { optionalShape, tupleShape, VACANT } from "../columns/shape.js";
import type { Column, ColumnBatch, Shape } from "../columns/types.js";
import { columnBytes, gather, sliceColumn } from "../columns/gather.js";

/** Batches that operators give out have at most this many rows and, unless one row is larger, about this many bytes. */
export const BATCH_ROWS = 1 << 15;
export const BATCH_BYTES = 1 << 19;

/** Measuring rows one by one costs a cache miss each, which is worth it only if some are wider than this. */
const NARROW_ROW_BYTES = 512;

/** What the objects that describe a batch take on the heap, for each character of its shape's key. */
const DESCRIPTION_BYTES = 96;

export function batchOf(shape: Shape, column: Column, length: number): ColumnBatch {
  return { kind: "columns", length, shape, column };
}

function itemOf({ shape, column, length }: ColumnBatch, index: number): ColumnBatch {
  if (shape.kind !== "tuple" || column.kind !== "tuple") throw new TypeError(`Not a batch of pairs: ${shape.key}`);
  return batchOf(shape.items[index], column.items[index], length);
}

export function keysOf(pairs: ColumnBatch): ColumnBatch {
  return itemOf(pairs, 0);
}

export function valuesOf(pairs: ColumnBatch): ColumnBatch {
  return itemOf(pairs, 1);
}

/** Row i is the array of row i of each batch. */
export function zipBatches(...items: readonly ColumnBatch[]): ColumnBatch {
  const column: Column = { kind: "tuple", items: items.map((item) => item.column) };
  return batchOf(tupleShape(items.map((item) => item.shape)), column, items[0].length);
}

/** Rows that are all `undefined`. */
export function absentRows(length: number): ColumnBatch {
  const item: Column = { kind: "boolean", values: new Uint8Array(length) };
  return batchOf(optionalShape(VACANT), { kind: "optional", tags: new Uint8Array(length).fill(1), item }, length);
}

export function takeRows(batch: ColumnBatch, rows: Int32Array): ColumnBatch {
  return batchOf(batch.shape, gather(batch.column, rows), rows.length);
}

export function sliceRows(batch: ColumnBatch, from: number, to: number): ColumnBatch {
  if (from === 0 && to === batch.length) return batch;
  return batchOf(batch.shape, sliceColumn(batch.column, from, to), to - from);
}

/** The memory that keeping a batch takes. */
export function heldBytes(batch: ColumnBatch): number {
  return columnBytes(batch.column) + DESCRIPTION_BYTES * batch.shape.key.length;
}

/** The bytes that some consecutive rows take. */
export function rangeBytes(column: Column, from: number, to: number): number {
  switch (column.kind) {
    case "number":
      return 8 * (to - from);
    case "boolean":
      return to - from;
    case "string":
    case "packed":
      return 4 * (to - from) + column.offsets[to] - column.offsets[from];
    case "list":
      return 4 * (to - from) + rangeBytes(column.item, column.offsets[from], column.offsets[to]);
    case "optional":
      return to - from + rangeBytes(column.item, from, to);
    case "wrapped":
      return rangeBytes(column.item, from, to);
    default: {
      let bytes = 0;
      for (const item of column.items) bytes += rangeBytes(item, from, to);
      return bytes;
    }
  }
}

/** A bound on the bytes of any one row. */
function widestRow(column: Column, length: number): number {
  if ("items" in column) return column.items.reduce((bytes, item) => bytes + widestRow(item, length), 0);
  if (!("offsets" in column)) return "item" in column ? 1 + widestRow(column.item, length) : rangeBytes(column, 0, 1);
  const { offsets } = column;
  let longest = 0;
  for (let row = 0; row < length; row++) longest = Math.max(longest, offsets[row + 1] - offsets[row]);
  return 4 + longest * (column.kind === "list" ? widestRow(column.item, offsets[length]) : 1);
}

/** Measures selections of a batch's rows, so that they can be cut into pieces of bounded size. */
export class RowCutter {
  private readonly column: Column;
  private readonly widest: number;

  constructor({ column, length }: ColumnBatch) {
    this.column = column;
    this.widest = widestRow(column, length);
  }

  /** At least the bytes of `rows[from]` up to `rows[to]`. */
  bytesAtMost(rows: Int32Array, from: number, to: number): number {
    return this.widest <= NARROW_ROW_BYTES ? this.widest * (to - from) : this.bytes(rows, from, to);
  }

  bytes(rows: Int32Array, from: number, to: number): number {
    let bytes = 0;
    for (let i = from; i < to; i++) bytes += rangeBytes(this.column, rows[i], rows[i] + 1);
    return bytes;
  }

  /** The end of the piece of `rows` that starts at `from`. */
  pieceEnd(rows: Int32Array, from: number): number {
    const limit = Math.min(from + BATCH_ROWS, rows.length);
    if (this.widest <= NARROW_ROW_BYTES) return Math.min(limit, from + Math.floor(BATCH_BYTES / this.widest));
    let end = from;
    for (let bytes = 0; end < limit && bytes < BATCH_BYTES; end++) bytes += this.bytes(rows, end, end + 1);
    return end;
  }
}

/** The chosen rows, in batches of bounded size. */
export function* takeInPieces(
  batch: ColumnBatch,
  rows: Int32Array,
  cutter: RowCutter = new RowCutter(batch),
): Generator<ColumnBatch> {
  for (let from = 0; from < rows.length;) {
    const to = cutter.pieceEnd(rows, from);
    yield takeRows(batch, rows.subarray(from, to));
    from = to;
  }
}

/** 0, 1, 2, … */
export function allRows(length: number): Int32Array {
  const rows = new Int32Array(length);
  for (let row = 0; row < length; row++) rows[row] = row;
  return rows;
}

/** Rows by label, in their own order within each: those of label i are `rows[starts[i]]` up to `rows[starts[i + 1]]`. */
export interface LabelledRows {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
}

/** A counting sort. The arrays of labels follow one another, and each label is below `labelCount`. */
export function rowsByLabel(labelArrays: readonly Int32Array[], labelCount: number): LabelledRows {
  // Counted two places up, the starts end in their own places once they have served as cursors.
  const starts = new Int32Array(labelCount + 2);
  for (const labels of labelArrays) countLabels(labels, starts);
  for (let label = 2; label < starts.length; label++) starts[label] += starts[label - 1];
  const rows = new Int32Array(starts[labelCount + 1]);
  let firstRow = 0;
  for (const labels of labelArrays) {
    placeRows(labels, firstRow, starts, rows);
    firstRow += labels.length;
  }
  return { starts: starts.subarray(0, labelCount + 1), rows };
}

function countLabels(labels: Int32Array, starts: Int32Array): void {
  for (let i = 0; i < labels.length; i++) starts[labels[i] + 2]++;
}

function placeRows(labels: Int32Array, firstRow: number, starts: Int32Array, rows: Int32Array): void {
  for (let i = 0; i < labels.length; i++) rows[starts[labels[i] + 1]++] = firstRow + i;
}
