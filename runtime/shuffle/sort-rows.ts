// Orders the rows of a column of keys, in memory.
//
// A key is read as a string of 32-bit digits that sort as it does. The rows are radix-sorted by their first digit, held
// beside the row number so that the passes read memory in order; only rows that tie ever fetch their next digit.
// A part of a key that has no digits is compared as a value.
import type { ValueCodec } from "../codec/types.js";
import { rowReader } from "../columns/reader.js";
import type { ColumnBatch } from "../columns/types.js";
import { compareKeys } from "../keys/compare.js";
import { allRows, batchOf, rangeBytes } from "./batches.js";
import { RadixSorter } from "./radix-sort.js";
import { type DigitSource, digitsOf } from "./sort-digits.js";

/** A row number and a digit, and room to move both. */
const INDEX_BYTES = 16;
/** An estimate of a decoded key: a fixed part, and a multiple of its bytes in a column. */
const DECODED_BYTES = 64;
const DECODED_GROWTH = 3;

/** The columns that decide the order, most significant first. */
function partsOf(keys: ColumnBatch): ColumnBatch[] {
  const { shape, column, length } = keys;
  if (shape.kind === "tuple" && column.kind === "tuple") {
    return shape.items.flatMap((item, index) => partsOf(batchOf(item, column.items[index], length)));
  }
  if (shape.kind === "wrapped" && column.kind === "wrapped" && shape.item.kind === "number") {
    return [batchOf(shape.item, column.item, length)];
  }
  return [keys];
}

/** The memory that `sortRows` needs for these keys. */
export function sortingBytes(keys: ColumnBatch): number {
  let bytes = INDEX_BYTES * keys.length;
  for (const { column, length } of partsOf(keys)) {
    if (column.kind === "number" || column.kind === "string" || column.kind === "boolean") continue;
    bytes += DECODED_BYTES * length + DECODED_GROWTH * rangeBytes(column, 0, length);
  }
  return bytes;
}

/** Rows that tie on all before digit `digit` of part `part`, and are sorted by it. Those from `next` on may still tie. */
interface Range {
  next: number;
  readonly to: number;
  readonly part: number;
  readonly digit: number;
}

/** The row numbers in order of their keys. Equal keys keep their order, in either direction. */
export function sortRows(keys: ColumnBatch, ascending: boolean, codec: ValueCodec): Int32Array {
  const rows = allRows(keys.length);
  const digits = new Int32Array(keys.length);
  const radix = new RadixSorter(digits, rows);
  const flip = ascending ? 0 : -1;
  const sources = partsOf(keys).map((part) => digitsOf(part) ?? rankDigits(part, codec));

  // Long keys go deep, so the ranges under way are kept on a stack of our own.
  const stack: Range[] = [];
  const sortRange = (from: number, to: number, part: number, digit: number): void => {
    const source = sources[part];
    source.fill(digits, rows, from, to, digit, flip);
    radix.sort(from, to);
    if (part + 1 < sources.length || digit + 1 < source.maxDigits) stack.push({ next: from, to, part, digit });
  };
  if (keys.length > 1 && sources.length > 0) sortRange(0, keys.length, 0, 0);
  while (stack.length > 0) {
    const range = stack[stack.length - 1];
    const { to, part, digit } = range;
    let from = range.next;
    while (from + 1 < to && digits[from] !== digits[from + 1]) from++;
    let end = from + 1;
    while (end < to && digits[end] === digits[from]) end++;
    range.next = end;
    if (end >= to) stack.pop();
    if (end - from < 2) continue;
    if (sources[part].continues(digits[from] ^ flip, digit)) sortRange(from, end, part, digit + 1);
    else if (part + 1 < sources.length) sortRange(from, end, part + 1, 0);
  }
  return rows;
}

/** Any keys have one digit: their rank among the rows that are being sorted. */
function rankDigits({ column, shape }: ColumnBatch, codec: ValueCodec): DigitSource {
  const read = rowReader(column, shape, codec);
  return {
    maxDigits: 1,
    continues: () => false,
    fill(digits, rows, from, to, _digit, flip) {
      const keys = Array.from(rows.subarray(from, to), (row) => read(row));
      const order = keys.map((_, index) => index).sort((a, b) => compareKeys(keys[a], keys[b]));
      let rank = 0;
      order.forEach((index, position) => {
        if (position > 0 && compareKeys(keys[order[position - 1]], keys[index]) !== 0) rank++;
        digits[from + index] = rank ^ flip;
      });
    },
  };
}
