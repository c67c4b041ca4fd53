// A block is a batch as bytes: a header, the shape's key, then each array of the column, depth first, each at a
// multiple of 8. Lengths follow from the row count and the offsets. docs/value-format.md has the details.
import { corruptValue } from "../codec/tokens.js";
import type { ValueCodec } from "../codec/types.js";
import { groupColumn } from "./builders.js";
import { childColumns, sliceColumn } from "./gather.js";
import { readRows } from "./reader.js";
import { childShapes, parseShape, perShape } from "./shape.js";
import type { Column, ColumnBatch, Shape } from "./types.js";
import { ColumnWriter } from "./writer.js";

const VERSION = 1;
/** The version, the row count and the length of the key, as 32-bit integers. */
const HEADER_BYTES = 12;

type ColumnArray = Float64Array | Int32Array | Uint8Array;

const aligned = (size: number): number => Math.ceil(size / 8) * 8;

const keyBytes = perShape((shape) => Buffer.from(shape.key));

/** The block has its buffer to itself. */
export function encodeBlock(batch: ColumnBatch): Uint8Array {
  const key = keyBytes(batch.shape);
  const arrays = listArrays(sliceColumn(batch.column, 0, batch.length), []);
  let at = aligned(HEADER_BYTES + key.length);
  const block = Buffer.from(new ArrayBuffer(arrays.reduce((size, array) => size + aligned(array.byteLength), at)));
  block.writeUInt32LE(VERSION, 0);
  block.writeUInt32LE(batch.length, 4);
  block.writeUInt32LE(key.length, 8);
  block.set(key, HEADER_BYTES);
  for (const array of arrays) {
    if (array instanceof Float64Array) new Float64Array(block.buffer, at, array.length).set(array);
    else if (array instanceof Int32Array) new Int32Array(block.buffer, at, array.length).set(array);
    else block.set(array, at);
    at += aligned(array.byteLength);
  }
  return new Uint8Array(block.buffer);
}

function listArrays(column: Column, arrays: ColumnArray[]): ColumnArray[] {
  if ("values" in column) arrays.push(column.values);
  if ("tags" in column) arrays.push(column.tags);
  if ("offsets" in column) arrays.push(column.offsets);
  if ("bytes" in column) arrays.push(column.bytes);
  for (const child of childColumns(column)) listArrays(child, arrays);
  return arrays;
}

function readUint32(bytes: Uint8Array, at: number): number {
  return (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)) >>> 0;
}

export function blockRowCount(bytes: Uint8Array): number {
  return readUint32(bytes, 4);
}

/** The columns are views of `bytes`, unless those do not start at a multiple of 8. */
export function decodeBlock(bytes: Uint8Array): ColumnBatch {
  if (bytes.length < HEADER_BYTES || readUint32(bytes, 0) !== VERSION) throw corruptValue();
  const reader = new BlockReader(bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes));
  const length = blockRowCount(bytes);
  const shape = reader.shape();
  const column = reader.column(shape, length);
  if (!reader.isAtEnd()) throw corruptValue();
  return { kind: "columns", length, shape, column };
}

class BlockReader {
  private at = 0;

  constructor(private readonly block: Uint8Array) {}

  isAtEnd(): boolean {
    return this.at === this.block.length;
  }

  shape(): Shape {
    const key = this.bytes(HEADER_BYTES + readUint32(this.block, 8)).toString("utf8", HEADER_BYTES);
    try {
      return parseShape(key);
    } catch (cause) {
      throw corruptValue(cause);
    }
  }

  column(shape: Shape, rows: number): Column {
    const { buffer } = this.block;
    switch (shape.kind) {
      case "number":
        return { kind: "number", values: new Float64Array(buffer, this.take(rows * 8), rows) };
      case "boolean":
        return { kind: "boolean", values: new Uint8Array(buffer, this.take(rows), rows) };
      case "string":
      case "packed": {
        const offsets = this.offsets(rows);
        return { kind: shape.kind, offsets, bytes: this.bytes(offsets[rows]) };
      }
      case "list": {
        const offsets = this.offsets(rows);
        return { kind: "list", offsets, item: this.column(shape.item, offsets[rows]) };
      }
      case "optional": {
        const tags = new Uint8Array(buffer, this.take(rows), rows);
        return { kind: "optional", tags, item: this.column(shape.item, rows) };
      }
      default:
        return groupColumn(
          shape,
          childShapes(shape).map((child) => this.column(child, rows)),
        );
    }
  }

  private offsets(rows: number): Int32Array {
    return new Int32Array(this.block.buffer, this.take(4 * (rows + 1)), rows + 1);
  }

  private bytes(size: number): Buffer {
    return Buffer.from(this.block.buffer, this.take(size), size);
  }

  /** Where in the buffer the next array starts. */
  private take(size: number): number {
    const start = this.at;
    this.at += aligned(size);
    if (size < 0 || this.at > this.block.length) throw corruptValue();
    return this.block.byteOffset + start;
  }
}

/** An error names the element that cannot travel as `label[index]`. */
export function encodeValues(values: Iterable<unknown>, codec: ValueCodec, label: string, first = 0): Uint8Array[] {
  const blocks: Uint8Array[] = [];
  const writer = new ColumnWriter(codec, (batch) => blocks.push(encodeBlock(batch)), { label });
  let index = first;
  for (const value of values) {
    try {
      writer.append(value);
    } catch (error) {
      codec.pack(value, `${label}[${index}]`);
      throw error;
    }
    index++;
  }
  writer.flush();
  return blocks;
}

export function decodeValues(blocks: Iterable<Uint8Array>, codec: ValueCodec): unknown[] {
  const values: unknown[] = [];
  for (const block of blocks) readRows(decodeBlock(block), codec, values);
  return values;
}
