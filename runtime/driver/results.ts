// Brings results into the driver's heap, and refuses before they would burst it.
import { getHeapStatistics } from "node:v8";
import { driverCodec } from "../closure/snapshot.js";
import { blockRowCount, decodeValues } from "../columns/block.js";
import { RddcError } from "../errors.js";
import { ValueMap } from "../keys/value-map.js";
import type { Origin } from "../plan/stage.js";

/** V8 ends the process when an array grows much past this. */
const MAX_ELEMENTS = 100_000_000;
const MAX_MAP_ENTRIES = 2 ** 24;
const BYTES_BETWEEN_HEAP_CHECKS = 2 ** 20;
/** `heap_size_limit` includes the young generation, where a result does not stay. */
const YOUNG_GENERATION_BYTES = 48 * 2 ** 20;

export function decodeResults<T>(blocks: readonly Uint8Array[], origin: Origin): T[] {
  if (countRows(blocks) > MAX_ELEMENTS)
    throw resultTooLarge(origin, `the ${MAX_ELEMENTS} elements that an array holds`);
  const values: T[] = [];
  let unchecked = 0;
  for (const block of blocks) {
    for (const value of decodeValues([block], driverCodec())) values.push(value as T);
    unchecked += block.length;
    if (unchecked < BYTES_BETWEEN_HEAP_CHECKS) continue;
    unchecked = 0;
    const heap = getHeapStatistics();
    if (heap.used_heap_size > 0.8 * (heap.heap_size_limit - YOUNG_GENERATION_BYTES)) {
      throw resultTooLarge(origin, "the driver's heap (node --max-old-space-size)");
    }
  }
  return values;
}

/** For pairs whose keys all differ, so that too many are refused before any is decoded. */
export function decodeMap<K, V>(blocks: readonly Uint8Array[], origin: Origin): Map<K, V> {
  if (countRows(blocks) > MAX_MAP_ENTRIES) throw resultTooLarge(origin, `the ${MAX_MAP_ENTRIES} keys that a Map holds`);
  return toMap(decodeResults<[K, V]>(blocks, origin), origin);
}

function countRows(blocks: readonly Uint8Array[]): number {
  return blocks.reduce((rows, block) => rows + blockRowCount(block), 0);
}

export function resultTooLarge({ method, site }: Origin, limit: string): RddcError {
  return new RddcError(
    "result-too-large",
    `The result of ${method} at ${site} is larger than ${limit}. Save it to files, or stream it with toLocalIterator.`,
  );
}

/** A Map that finds its keys by value. */
export function toMap<K, V>(pairs: readonly (readonly [K, V])[], origin: Origin): Map<K, V> {
  try {
    return new ValueMap(pairs);
  } catch (error) {
    throw error instanceof RangeError ? resultTooLarge(origin, "a Map can be") : error;
  }
}

/** For an argument that the driver itself needs after the call has returned. */
export function copyOf<T>(value: T): T {
  const codec = driverCodec();
  return codec.unpack(codec.pack(value, "argument")) as T;
}
