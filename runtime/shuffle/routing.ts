// Finds the partition of each key in a column.
import { inspect } from "node:util";
import type { ValueCodec } from "../codec/types.js";
import { rowReader } from "../columns/reader.js";
import type { ColumnBatch } from "../columns/types.js";
import { RddcError } from "../errors.js";
import { compareKeys } from "../keys/compare.js";
import { partitionOfHash } from "../keys/hash.js";
import { hashRows } from "./column-hash.js";
import { BYTE_RANKS } from "./sort-digits.js";

export type Router = (keys: ColumnBatch) => Int32Array;

export interface KeyPartitioner {
  getPartition(key: unknown): number;
}

/** A key in an error message. */
export function showKey(key: unknown): string {
  return inspect(key, { breakLength: Infinity, maxStringLength: 200, maxArrayLength: 20 });
}

export function hashRouter(numPartitions: number, codec: ValueCodec): Router {
  return (keys) => {
    const partitions = hashRows(keys, codec);
    for (let row = 0; row < partitions.length; row++) partitions[row] = partitionOfHash(partitions[row], numPartitions);
    return partitions;
  };
}

export function customRouter(partitioner: KeyPartitioner, numPartitions: number, codec: ValueCodec): Router {
  return ({ column, shape, length }) => {
    const read = rowReader(column, shape, codec);
    const partitions = new Int32Array(length);
    for (let row = 0; row < length; row++) {
      const partition = partitioner.getPartition(read(row));
      if (!Number.isInteger(partition) || partition < 0 || partition >= numPartitions) {
        throw new RddcError(
          "partition-out-of-range",
          `${partitioner.constructor?.name || "Partitioner"}.getPartition returned ${showKey(partition)} for the key ` +
            `${showKey(read(row))}. It must return a whole number from 0 to ${numPartitions - 1}.`,
        );
      }
      partitions[row] = partition;
    }
    return partitions;
  };
}

/** `bounds` ascend. A key's place is the number of bounds below it. */
export function rangeRouter(bounds: readonly unknown[], ascending: boolean, codec: ValueCodec): Router {
  const numbers = bounds.every((bound) => typeof bound === "number" && !Number.isNaN(bound))
    ? Float64Array.from(bounds as number[])
    : undefined;
  const texts = bounds.every((bound) => typeof bound === "string" && bound.isWellFormed())
    ? bounds.map((bound) => Buffer.from(bound as string))
    : undefined;
  return ({ column, shape, length }) => {
    const places = new Int32Array(length);
    if (numbers && column.kind === "number") placeNumbers(column.values, numbers, places);
    else if (texts && column.kind === "string") placeTexts(column.bytes, column.offsets, texts, places);
    else placeValues(rowReader(column, shape, codec), bounds, places);
    if (!ascending) for (let row = 0; row < length; row++) places[row] = bounds.length - places[row];
    return places;
  };
}

function placeNumbers(values: Float64Array, bounds: Float64Array, places: Int32Array): void {
  if (bounds.length === 0) return;
  for (let row = 0; row < places.length; row++) {
    // The keys come in no order, so a branch on them would be mispredicted half of the time. NaN is above every bound.
    let place = 0;
    for (let size = bounds.length; size > 1; size -= size >> 1) {
      place += (size >> 1) & (+(values[row] <= bounds[place + (size >> 1) - 1]) - 1);
    }
    places[row] = place + 1 - +(values[row] <= bounds[place]);
  }
}

function placeTexts(bytes: Uint8Array, offsets: Int32Array, bounds: readonly Uint8Array[], places: Int32Array): void {
  for (let row = 0; row < places.length; row++) {
    let low = 0;
    for (let high = bounds.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (isAbove(bytes, offsets[row], offsets[row + 1], bounds[middle])) low = middle + 1;
      else high = middle;
    }
    places[row] = low;
  }
}

function isAbove(bytes: Uint8Array, start: number, end: number, bound: Uint8Array): boolean {
  const shared = Math.min(end - start, bound.length);
  for (let i = 0; i < shared; i++) {
    if (bytes[start + i] !== bound[i]) return BYTE_RANKS[bytes[start + i]] > BYTE_RANKS[bound[i]];
  }
  return end - start > bound.length;
}

function placeValues(read: (row: number) => unknown, bounds: readonly unknown[], places: Int32Array): void {
  for (let row = 0; row < places.length; row++) {
    const key = read(row);
    let low = 0;
    for (let high = bounds.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (compareKeys(key, bounds[middle]) > 0) low = middle + 1;
      else high = middle;
    }
    places[row] = low;
  }
}
