// Moves rows between columns without making values of them.
import type { ValueCodec } from "../codec/types.js";
import { appenderFactory } from "./appender.js";
import { checkOffset, copyShort, createBuilders, groupColumn, viewOf } from "./builders.js";
import { rowReader } from "./reader.js";
import { childShapes, PACKED, VACANT, widen } from "./shape.js";
import type { Column, ColumnBatch, Shape } from "./types.js";

const MAX_LOOPED_BYTES = 160;
const FETCHED_ROWS = 64;

export function childColumns(column: Column): readonly Column[] {
  if ("items" in column) return column.items;
  return "item" in column ? [column.item] : [];
}

export function columnBytes(column: Column): number {
  let bytes = 0;
  if ("values" in column) bytes += column.values.byteLength;
  if ("tags" in column) bytes += column.tags.byteLength;
  if ("offsets" in column) bytes += column.offsets.byteLength;
  if ("bytes" in column) bytes += column.bytes.byteLength;
  for (const child of childColumns(column)) bytes += columnBytes(child);
  return bytes;
}

/** A new column of these rows, in this order. A row may appear any number of times. */
export function gather(column: Column, rows: Int32Array): Column {
  switch (column.kind) {
    case "number":
      return { kind: "number", values: gatherNumbers(column.values, rows) };
    case "boolean":
      return { kind: "boolean", values: gatherFlags(column.values, rows) };
    case "string":
    case "packed": {
      const offsets = gatherOffsets(column.offsets, rows);
      return { kind: column.kind, offsets, bytes: gatherBytes(column.bytes, column.offsets, rows, offsets) };
    }
    case "list": {
      const offsets = gatherOffsets(column.offsets, rows);
      const { item } = column;
      const items = itemRows(column.offsets, rows, offsets);
      if (item.kind !== "string") return { kind: "list", offsets, item: gather(item, items) };
      // The strings of one list lie together, and are copied as one.
      const itemOffsets = gatherOffsets(item.offsets, items);
      const firstItems = gatherIntegers(column.offsets, rows);
      const bytes = gatherBytes(item.bytes, item.offsets, firstItems, gatherIntegers(itemOffsets, offsets));
      return { kind: "list", offsets, item: { kind: "string", offsets: itemOffsets, bytes } };
    }
    case "optional":
      return { kind: "optional", tags: gatherFlags(column.tags, rows), item: gather(column.item, rows) };
    default:
      return groupColumn(
        column,
        childColumns(column).map((child) => gather(child, rows)),
      );
  }
}

// Three functions, so that each loop sees one type of array.
function gatherNumbers(source: Float64Array, rows: Int32Array): Float64Array {
  const numbers = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) numbers[i] = source[rows[i]];
  return numbers;
}

function gatherIntegers(source: Int32Array, rows: Int32Array): Int32Array {
  const integers = new Int32Array(rows.length);
  for (let i = 0; i < rows.length; i++) integers[i] = source[rows[i]];
  return integers;
}

function gatherFlags(source: Uint8Array, rows: Int32Array): Uint8Array {
  const flags = new Uint8Array(rows.length);
  for (let i = 0; i < rows.length; i++) flags[i] = source[rows[i]];
  return flags;
}

function gatherOffsets(source: Int32Array, rows: Int32Array): Int32Array {
  const offsets = new Int32Array(rows.length + 1);
  let end = 0;
  for (let i = 0; i < rows.length; i++) offsets[i + 1] = end += source[rows[i] + 1] - source[rows[i]];
  checkOffset(end);
  return offsets;
}

function gatherBytes(source: Buffer, sourceOffsets: Int32Array, rows: Int32Array, offsets: Int32Array): Buffer {
  const bytes = Buffer.allocUnsafe(offsets[rows.length]);
  const [from, to] = [viewOf(source), viewOf(bytes)];
  if (bytes.length === 0) return bytes;
  const starts = new Int32Array(FETCHED_ROWS);
  for (let first = 0; first < rows.length; first += FETCHED_ROWS) {
    const count = Math.min(FETCHED_ROWS, rows.length - first);
    // The rows may lie anywhere. Tight loops overlap their cache misses, which the branches of a copy would not.
    for (let i = 0; i < count; i++) starts[i] = sourceOffsets[rows[first + i]];
    let fetched = 0;
    for (let i = 0; i < count; i++) fetched ^= source[Math.min(starts[i], source.length - 1)];
    // Stored where the copy will overwrite it, only so that the loads are not optimised away.
    bytes[offsets[first]] = fetched;
    for (let i = 0; i < count; i++) {
      const at = offsets[first + i];
      const size = offsets[first + i + 1] - at;
      if (size <= MAX_LOOPED_BYTES) copyShort(from, starts[i], to, at, size);
      else source.copy(bytes, at, starts[i], starts[i] + size);
    }
  }
  return bytes;
}

function itemRows(sourceOffsets: Int32Array, rows: Int32Array, offsets: Int32Array): Int32Array {
  const items = new Int32Array(offsets[rows.length]);
  for (let i = 0; i < rows.length; i++) {
    const shift = sourceOffsets[rows[i]] - offsets[i];
    for (let at = offsets[i]; at < offsets[i + 1]; at++) items[at] = at + shift;
  }
  return items;
}

/** Rows `from` up to `to`, sharing the column's memory. Its arrays have no spare room, and its offsets start at 0. */
export function sliceColumn(column: Column, from: number, to: number): Column {
  switch (column.kind) {
    case "number":
      return { kind: "number", values: trim(column.values, from, to) };
    case "boolean":
      return { kind: "boolean", values: trim(column.values, from, to) };
    case "string":
    case "packed": {
      const bytes = trim(column.bytes, column.offsets[from], column.offsets[to]);
      return { kind: column.kind, offsets: sliceOffsets(column.offsets, from, to), bytes };
    }
    case "list": {
      const item = sliceColumn(column.item, column.offsets[from], column.offsets[to]);
      return { kind: "list", offsets: sliceOffsets(column.offsets, from, to), item };
    }
    case "optional":
      return { kind: "optional", tags: trim(column.tags, from, to), item: sliceColumn(column.item, from, to) };
    default:
      return groupColumn(
        column,
        childColumns(column).map((child) => sliceColumn(child, from, to)),
      );
  }
}

function trim<T extends Float64Array | Int32Array | Uint8Array>(array: T, from: number, to: number): T {
  return from === 0 && to === array.length ? array : (array.subarray(from, to) as T);
}

function sliceOffsets(source: Int32Array, from: number, to: number): Int32Array {
  const base = source[from];
  if (base === 0) return trim(source, from, to + 1);
  const offsets = new Int32Array(to - from + 1);
  for (let i = 0; i < offsets.length; i++) offsets[i] = source[from + i] - base;
  return offsets;
}

/** One batch of all the rows, in a shape that holds them all. */
export function concatBatches(batches: readonly ColumnBatch[], codec: ValueCodec): ColumnBatch {
  if (batches.length === 1) return batches[0];
  const shape = batches.reduce((wide, batch) => widen(wide, batch.shape), batches[0]?.shape ?? PACKED);
  const length = batches.reduce((sum, batch) => sum + batch.length, 0);
  const columns = batches.map((batch) => widenColumn(batch, shape, codec));
  return { kind: "columns", length, shape, column: concatColumns(columns, shape) };
}

/** The same rows in a wider shape. Parts whose shape stays are not touched. */
function widenColumn(source: Omit<ColumnBatch, "kind">, wide: Shape, codec: ValueCodec): Column {
  const { shape, length } = source;
  const column = sliceColumn(source.column, 0, length);
  if (shape === wide) return column;

  const parts = childShapes(shape);
  const widenPart = (part: Column, i: number, rows: number = length): Column =>
    widenColumn({ column: part, shape: parts[i], length: rows }, childShapes(wide)[i], codec);
  if (wide.kind === "optional" && shape.kind !== "optional" && shape !== VACANT) {
    return { kind: "optional", tags: new Uint8Array(length), item: widenColumn(source, wide.item, codec) };
  }
  if (shape.kind === wide.kind && column.kind === "list") {
    return { ...column, item: widenPart(column.item, 0, column.offsets[length]) };
  }
  if (
    shape.kind === wide.kind &&
    column.kind !== "optional" &&
    parts.length === childShapes(wide).length &&
    shape !== VACANT
  ) {
    return groupColumn(
      column,
      childColumns(column).map((part, i) => widenPart(part, i)),
    );
  }

  // An optional column is rewritten whole, since its blank rows cannot be read.
  const builders = createBuilders(wide, { bytes: 0 });
  const whole = builders[builders.length - 1];
  const append = appenderFactory(wide)(builders, codec, "element");
  const read = rowReader(column, shape, codec);
  for (let row = 0; row < length; row++) {
    if (shape === VACANT) whole.blank();
    else if (append(read(row), false) === "misfit") throw new Error(`A row of ${shape.key} does not fit ${wide.key}`);
  }
  return whole.take(length);
}

/** The columns all have this shape, and are as `sliceColumn` leaves them. */
function concatColumns(columns: readonly Column[], shape: Shape): Column {
  const arrays = <T>(name: "values" | "tags" | "offsets" | "bytes"): T[] =>
    columns.map((column) => Reflect.get(column, name) as T);
  const parts = childShapes(shape).map((part, i) =>
    concatColumns(
      columns.map((column) => childColumns(column)[i]),
      part,
    ),
  );
  switch (shape.kind) {
    case "number":
      return { kind: "number", values: concatArrays(Float64Array, arrays("values")) };
    case "boolean":
      return { kind: "boolean", values: concatArrays(Uint8Array, arrays("values")) };
    case "string":
    case "packed":
      return { kind: shape.kind, offsets: concatOffsets(arrays("offsets")), bytes: Buffer.concat(arrays("bytes")) };
    case "list":
      return { kind: "list", offsets: concatOffsets(arrays("offsets")), item: parts[0] };
    case "optional":
      return { kind: "optional", tags: concatArrays(Uint8Array, arrays("tags")), item: parts[0] };
    default:
      return groupColumn(shape, parts);
  }
}

function concatArrays<T extends Float64Array | Uint8Array>(type: new (length: number) => T, arrays: readonly T[]): T {
  const joined = new type(arrays.reduce((sum, array) => sum + array.length, 0));
  let at = 0;
  for (const array of arrays) {
    joined.set(array, at);
    at += array.length;
  }
  return joined;
}

function concatOffsets(arrays: readonly Int32Array[]): Int32Array {
  const joined = new Int32Array(arrays.reduce((sum, offsets) => sum + offsets.length - 1, 1));
  let at = 0;
  for (const offsets of arrays) {
    const base = joined[at];
    checkOffset(base + offsets[offsets.length - 1]);
    for (let i = 1; i < offsets.length; i++) joined[++at] = base + offsets[i];
  }
  return joined;
}
