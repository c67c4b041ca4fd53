import type { ValueCodec } from "../codec/types.js";
import { viewOf } from "../columns/builders.js";
import { rowReader } from "../columns/reader.js";
import type { ColumnBatch } from "../columns/types.js";
import * as hash from "../keys/hash.js";
import { batchOf } from "./batches.js";

/** `hashKey` of each row, a column at a time. */
export function hashRows({ column, shape, length }: ColumnBatch, codec: ValueCodec): Int32Array {
  const hashes = new Int32Array(length);
  if (column.kind === "number") {
    hashNumbers(column.values, hashes);
  } else if (column.kind === "string") {
    hashTexts(viewOf(column.bytes), column.offsets, hashes);
  } else if ("items" in column && "items" in shape) {
    hashes.fill(column.kind === "tuple" ? hash.TUPLE_SEED : hash.RECORD_SEED);
    column.items.forEach((item, index) => {
      const itemHashes = hashRows(batchOf(shape.items[index], item, length), codec);
      if (column.kind === "tuple") foldItems(hashes, itemHashes);
      else foldFields(hashes, hash.hashString(column.names[index]), itemHashes);
    });
    for (let row = 0; row < length; row++) hashes[row] = hash.finishHash(hashes[row]);
  } else {
    const read = rowReader(column, shape, codec);
    for (let row = 0; row < length; row++) hashes[row] = hash.hashKey(read(row));
  }
  return hashes;
}

function hashNumbers(values: Float64Array, hashes: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) hashes[row] = hash.hashNumber(values[row]);
}

function hashTexts(view: DataView, offsets: Int32Array, hashes: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) hashes[row] = hash.hashText(view, offsets[row], offsets[row + 1]);
}

function foldItems(hashes: Int32Array, items: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) hashes[row] = hash.hashItem(hashes[row], items[row]);
}

function foldFields(hashes: Int32Array, nameHash: number, fields: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) hashes[row] = hash.hashField(hashes[row], nameHash, fields[row]);
}
