// A line ends at LF, CRLF or a lone CR.
import { readAt, type InputFile } from "../file-system.js";
import type { Encoding } from "./encoding.js";

export const LF = 0x0a;
export const CR = 0x0d;

const FOUR_CRS = CR * 0x01010101;
const FIRST_SEARCH_BYTES = 4 * 2 ** 10;
const MAX_SEARCH_BYTES = 2 ** 20;

/** Where the last whole line ends, or 0. A CR at the very end does not count, since an LF may follow it. */
export function endOfLastLine(bytes: Buffer): number {
  const afterLf = bytes.lastIndexOf(LF) + 1;
  return afterLf + bytes.subarray(afterLf, -1).lastIndexOf(CR) + 1;
}

/** Turns every line end into LF, in place. */
export function normalizeLineEnds(bytes: Buffer): Buffer {
  const first = bytes.indexOf(CR);
  return first < 0 ? bytes : bytes.subarray(0, dropCarriageReturns(bytes, first));
}

/** Returns the new length. Four bytes with no CR among them are moved together. */
function dropCarriageReturns(bytes: Buffer, first: number): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = bytes.length;
  let length = first;
  for (let at = first; at < end;) {
    const word = at + 4 <= end ? view.getInt32(at, true) : FOUR_CRS;
    const differences = word ^ FOUR_CRS;
    if (((differences - 0x01010101) & ~differences & 0x80808080) === 0) {
      view.setInt32(length, word, true);
      length += 4;
      at += 4;
      continue;
    }
    for (; at < end && bytes[at] !== CR; at++) bytes[length++] = bytes[at];
    if (at < end && (++at === end || bytes[at] !== LF)) bytes[length++] = LF;
  }
  return length;
}

export function countLineEnds(chunks: Iterable<Uint8Array>): number {
  let count = 0;
  let previous = 0;
  for (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (byte === CR || (byte === LF && previous !== CR)) count++;
      previous = byte;
    }
  }
  return count;
}

/** The first position from `offset` on at which a line starts; or `limit`, if none does before that. */
export function nextLineStart(file: InputFile, encoding: Encoding, offset: number, limit: number): number {
  if (offset <= encoding.markLength) return Math.min(encoding.markLength, limit);
  const width = encoding.name.startsWith("utf-16") ? 2 : 1;
  const unitAt = (bytes: Buffer, at: number): number | undefined => {
    if (width === 1) return bytes[at];
    if (at + 2 > bytes.length) return undefined;
    return encoding.name === "utf-16le" ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at);
  };
  let position = Math.ceil(offset / width) * width - width;
  for (let size = FIRST_SEARCH_BYTES; position < limit; size = Math.min(2 * size, MAX_SEARCH_BYTES)) {
    const bytes = readAt(file, position, size + width);
    const searched = bytes.includes(LF) || bytes.includes(CR) ? Math.min(size, bytes.length) : 0;
    for (let at = 0; at < searched; at += width) {
      const unit = unitAt(bytes, at);
      if (unit !== LF && unit !== CR) continue;
      const units = unit === CR && unitAt(bytes, at + width) === LF ? 2 : 1;
      return Math.min(position + at + units * width, limit);
    }
    position += size;
  }
  return limit;
}
