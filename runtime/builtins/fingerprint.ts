import { hashKey } from "../keys/hash.js";
import { scramble } from "./random.js";

const number = new DataView(new ArrayBuffer(8));
/** Deeper parts count by their 32-bit hash alone, which also refuses cycles. */
const MAX_DEPTH = 8;

/** A 64-bit hash, alike for keys that are equal by value. With 32 bits, billions of keys would collide too often. */
export function fingerprint(key: unknown, into: Int32Array): void {
  into[0] = hashKey(key);
  into[1] = secondHash(key, 0);
}

function secondHash(key: unknown, depth: number): number {
  if (typeof key === "bigint") return secondHash(key.toString(36), depth);
  if (typeof key === "string") {
    let hash = key.length;
    for (let at = 0; at < key.length; at++) hash = mix(hash, key.charCodeAt(at));
    return scramble(hash);
  }
  if (typeof key === "number" && !Number.isNaN(key)) {
    number.setFloat64(0, key + 0);
    return scramble(mix(scramble(number.getInt32(0)), number.getInt32(4)));
  }
  if (depth < MAX_DEPTH && Array.isArray(key)) {
    let hash = key.length;
    for (const item of key) hash = mix(hash, secondHash(item, depth + 1));
    return scramble(hash);
  }
  if (depth < MAX_DEPTH && isRecord(key)) {
    let hash = 0;
    for (const name of Object.keys(key)) hash += scramble(mix(secondHash(name, 0), secondHash(key[name], depth + 1)));
    return scramble(hash);
  }
  return scramble(mix(0, hashKey(key)));
}

function mix(hash: number, word: number): number {
  const product = Math.imul((hash ^ word) + 0x7f4a7c15, 0x2c1b3c6d);
  return product ^ (product >>> 15);
}

function isRecord(key: unknown): key is Record<string, unknown> {
  if (typeof key !== "object" || key === null) return false;
  const prototype: unknown = Object.getPrototypeOf(key);
  return prototype === Object.prototype || prototype === null;
}
