// Lengths and positions in UTF-8, as JavaScript would count them in the string.
import type { Utf8Buffer } from "./utf8-buffer.js";

export function sequenceLength(lead: number): number {
  return lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

export function codePointAt(bytes: Uint8Array, at: number): number {
  const length = sequenceLength(bytes[at]);
  let codePoint = length === 1 ? bytes[at] : bytes[at] & (0x7f >> length);
  for (let next = 1; next < length; next++) codePoint = (codePoint << 6) | (bytes[at + next] & 0x3f);
  return codePoint;
}

export function isAsciiText({ view, ascii }: Utf8Buffer, start: number, end: number): boolean {
  if (ascii) return true;
  let bits = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) bits |= view.getInt32(at, true);
  for (; at < end; at++) bits |= view.getUint8(at);
  return (bits & 0x80808080) === 0;
}

export function unitCount({ bytes, ascii }: Utf8Buffer, start: number, end: number): number {
  let count = end - start;
  for (let at = ascii ? end : start; at < end; at++) {
    // A continuation byte adds nothing; four bytes make a surrogate pair.
    if (bytes[at] >= 0x80) count += bytes[at] < 0xc0 ? -1 : bytes[at] >= 0xf0 ? 1 : 0;
  }
  return count;
}

/** Where `slice` would cut ASCII text. */
export function sliceOffset(start: number, end: number, position: number): number {
  const whole = Math.trunc(position) || 0;
  return (whole < 0 ? Math.max(end + whole, start) : Math.min(start + whole, end)) | 0;
}

function isSpaceAt(bytes: Uint8Array, at: number): boolean {
  const byte = bytes[at];
  if (byte < 0x80) return byte <= 0x20 && (byte === 0x20 || (byte >= 0x09 && byte <= 0x0d));
  return String.fromCodePoint(codePointAt(bytes, at)).trim() === "";
}

export function trimmedStart({ bytes }: Utf8Buffer, start: number, end: number): number {
  let at = start;
  while (at < end && isSpaceAt(bytes, at)) at += sequenceLength(bytes[at]);
  return at;
}

export function trimmedEnd({ bytes }: Utf8Buffer, start: number, end: number): number {
  let at = end;
  while (at > start) {
    let lead = at - 1;
    while ((bytes[lead] & 0xc0) === 0x80) lead--;
    if (!isSpaceAt(bytes, lead)) break;
    at = lead;
  }
  return at;
}
