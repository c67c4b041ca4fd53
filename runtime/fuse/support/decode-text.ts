// Makes strings from bytes. Short ones repeat (words, codes, dates), and a call into Node costs several times as much
// as finding one made earlier, which also keeps the hash that a Map or Set computed for it.
import { MIN_SLICED_LENGTH, type Slices } from "../../columns/strings.js";
import type { Utf8Buffer } from "./utf8-buffer.js";

const MAX_CACHED_BYTES = 16;
const SLOT_BITS = 13;

/** For each length, the masks that keep that many bytes of four words. */
const MASKS = Int32Array.from({ length: 4 * (MAX_CACHED_BYTES + 1) }, (_, index) => {
  const bytes = (index >> 2) - 4 * (index & 3);
  return bytes >= 4 ? -1 : bytes <= 0 ? 0 : (1 << (8 * bytes)) - 1;
});
/** Five for each slot: the bytes of its string, then their number. A fresh slot describes the empty string. */
const spellings = new Int32Array(5 << SLOT_BITS);
const strings = new Array<string | undefined>(1 << SLOT_BITS).fill(undefined);

export function decodeText(text: Utf8Buffer, start: number, end: number): string {
  const length = end - start;
  const { view } = text;
  if (length > MAX_CACHED_BYTES || start + MAX_CACHED_BYTES > text.bytes.length) return decodeAnew(text, start, end);
  const a = view.getInt32(start, true) & MASKS[4 * length];
  const b = view.getInt32(start + 4, true) & MASKS[4 * length + 1];
  const c = view.getInt32(start + 8, true) & MASKS[4 * length + 2];
  const d = view.getInt32(start + 12, true) & MASKS[4 * length + 3];
  const mixed =
    Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca77) + Math.imul(c, 0xc2b2ae3d) + Math.imul(d, 0x27d4eb2f);
  const slot = Math.imul(mixed ^ (mixed >>> 15), 0x9e3779b1) >>> (32 - SLOT_BITS);
  const at = 5 * slot;
  const differs = (spellings[at] ^ a) | (spellings[at + 1] ^ b) | (spellings[at + 2] ^ c) | (spellings[at + 3] ^ d);
  if (differs === 0 && spellings[at + 4] === length) return (strings[slot] ??= decodeAnew(text, start, end));
  spellings[at] = a;
  spellings[at + 1] = b;
  spellings[at + 2] = c;
  spellings[at + 3] = d;
  spellings[at + 4] = length;
  // A string is kept only when it comes again, since keeping those that never do is costly for the collector.
  strings[slot] = undefined;
  return decodeAnew(text, start, end);
}

/** The string is a copy, so it keeps no larger one alive. */
export function decodeAnew(text: Utf8Buffer, start: number, end: number): string {
  const slices = text.bytes as Buffer & Slices;
  if (!text.ascii) return slices.utf8Slice(start, end);
  const whole = end - start < MIN_SLICED_LENGTH ? text.asString() : undefined;
  return whole === undefined ? slices.latin1Slice(start, end) : whole.substring(start, end);
}
