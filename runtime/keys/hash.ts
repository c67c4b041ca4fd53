// Equal keys hash alike, in every process and by every route: from a value, from UTF-8 bytes, or field by field.
// The mixing steps are MurmurHash3's, so that any subset of the bits is as good as any other.
import { contentOf, deeper, Rank, rankOf, type Fields } from "./content.js";

const UNDEFINED_HASH = 0x1b3f5c27;
const NULL_HASH = 0x2c9277b5;
const FALSE_HASH = 0x0d2e8a61;
const TRUE_HASH = 0x3a71c4d9;
const NAN_HASH = 0x27d4eb2f;

const NUMBER_SEED = 0x165667b1;
const TEXT_SEED = 0x2545f491;
const BIGINT_SEED = 0x0b4b82e5;
const DATE_SEED = 0x31f0a9c3;

/** An array's hash is `finishHash` of this, after `hashItem` for each item in order. */
export const TUPLE_SEED = 0x19660d3b;
/** A plain object's hash is `finishHash` of this, after `hashField` for each property in any order. */
export const RECORD_SEED = 0x3c6ef372;

export function hashItem(hash: number, itemHash: number): number {
  const word = Math.imul(itemHash, 0xcc9e2d51);
  const mixed = hash ^ Math.imul((word << 15) | (word >>> 17), 0x1b873593);
  return (Math.imul((mixed << 13) | (mixed >>> 19), 5) + 0x66546b64) | 0;
}

/** `nameHash` is `hashString` of the property's name. */
export function hashField(hash: number, nameHash: number, valueHash: number): number {
  return (hash + finishHash(hashItem(nameHash, valueHash))) | 0;
}

export function finishHash(hash: number): number {
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** Decided by the high bits, which leaves the low ones to the hash tables inside a partition. */
export function partitionOfHash(hash: number, partitions: number): number {
  return ((hash >>> 0) * partitions * 2 ** -32) | 0;
}

function hashBoolean(value: boolean): number {
  return value ? TRUE_HASH : FALSE_HASH;
}

const scratch = new Uint8Array(1024);
const scratchView = new DataView(scratch.buffer);
const encoder = new TextEncoder();

export function hashNumber(value: number): number {
  const integer = value | 0;
  if (integer === value) return finishHash(integer ^ NUMBER_SEED);
  if (value !== value) return NAN_HASH;
  scratchView.setFloat64(0, value, true);
  return finishHash(hashItem(hashItem(NUMBER_SEED, scratchView.getInt32(0, true)), scratchView.getInt32(4, true)));
}

/**
 * The hash of the string that these UTF-8 bytes spell. The last word overlaps the one before it, so there is no
 * byte-by-byte tail, and no loop at all up to eight bytes.
 */
export function hashText(view: DataView, start: number, end: number): number {
  const length = end - start;
  if (length < 4) {
    if (length === 0) return TEXT_SEED;
    return hashShortText(length, view.getUint8(start), view.getUint8(start + (length >> 1)), view.getUint8(end - 1));
  }
  const last = end - 4;
  let hash = hashItem(TEXT_SEED, view.getInt32(start, true));
  for (let at = start + 4; at < last; at += 4) hash = hashItem(hash, view.getInt32(at, true));
  return finishHash(hashItem(hash, view.getInt32(last, true)) ^ length);
}

function hashShortText(length: number, first: number, middle: number, last: number): number {
  return finishHash(TEXT_SEED ^ (first | (middle << 8) | (last << 16) | (length << 24)));
}

/** Past this many characters, a call to the native encoder is faster than a loop. */
const MAX_COPIED_LENGTH = 32;

export function hashString(text: string): number {
  const length = text.length;
  if (length <= MAX_COPIED_LENGTH) {
    let units = 0;
    for (let i = 0; i < length; i++) units |= scratch[i] = text.charCodeAt(i);
    if (units < 0x80) return hashText(scratchView, 0, length);
  }
  if (length * 3 > scratch.length) return hashBytes(encoder.encode(text));
  return hashText(scratchView, 0, encoder.encodeInto(text, scratch).written);
}

function hashBytes(bytes: Uint8Array): number {
  return hashText(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), 0, bytes.length);
}

/** A signed 32-bit integer. */
export function hashKey(key: unknown): number {
  return hashAt(key, 0);
}

function hashAt(key: unknown, depth: number): number {
  if (typeof key === "string") return hashString(key);
  if (typeof key === "number") return hashNumber(key);
  switch (rankOf(key)) {
    case Rank.undefined:
      return UNDEFINED_HASH;
    case Rank.null:
      return NULL_HASH;
    case Rank.boolean:
      return hashBoolean(key as boolean);
    case Rank.numeric:
      return hashString((key as bigint).toString(16)) ^ BIGINT_SEED;
    case Rank.date:
      return hashNumber((key as Date).getTime()) ^ DATE_SEED;
    case Rank.bytes:
      return hashBytes(key as Uint8Array);
    case Rank.array:
      return hashItems(key as unknown[], deeper(depth));
    case Rank.record:
      return hashFields(key as Fields, deeper(depth));
    default: {
      const { parts, ordered } = contentOf(key as object);
      if (ordered) return hashItems(parts, deeper(depth));
      return finishHash(parts.reduce<number>((sum, part) => (sum + hashAt(part, deeper(depth))) | 0, TUPLE_SEED));
    }
  }
}

function hashItems(items: readonly unknown[], depth: number): number {
  let hash = TUPLE_SEED;
  for (let i = 0; i < items.length; i++) hash = hashItem(hash, hashAt(items[i], depth));
  return finishHash(hash);
}

function hashFields(fields: Fields, depth: number): number {
  let hash = RECORD_SEED;
  for (const name of Object.keys(fields)) hash = hashField(hash, hashString(name), hashAt(fields[name], depth));
  return finishHash(hash);
}
