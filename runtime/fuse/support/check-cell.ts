// Whether a typed cell of a CSV file is sound, without making its value. A loop asks this of every such cell, so the
// commonest spellings are checked four bytes at a time, with no branch on their length. Each range is that between
// two marks, quotes and all.
import type { Field } from "../../io/csv/layout.js";
import { QUOTE } from "../../io/csv/syntax.js";
import { CR } from "../../io/text/line-ends.js";
import { markOf, parseCell } from "./parse-cell.js";
import type { Utf8Buffer } from "./utf8-buffer.js";

/** By the number of the month. February 29 takes the longer way. */
const MONTH_LENGTHS = Uint8Array.of(0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31);

export function isSoundNumber(text: Utf8Buffer, start: number, end: number, field: Field): boolean {
  const { bytes, view } = text;
  const length = end - start;
  if (length > 0 && length <= 8 && start + 8 <= bytes.length) {
    const all = nonDigits(view.getInt32(start, true)) | (nonDigits(view.getInt32(start + 4, true)) << 4);
    const others = all & ((1 << length) - 1);
    if (others === 0) return true;
    const at = 31 - Math.clz32(others);
    if (others === 1 << at && length > 1 && bytes[start + at] === markOf(field)) return true;
  }
  return isSoundCell(text, start, end, field);
}

export function isSoundDate(text: Utf8Buffer, start: number, end: number, field: Field): boolean {
  if (end - start === 10) {
    const { view } = text;
    // "-MM-", then "MMDD".
    const middle = view.getInt32(start + 4, true);
    const digits = ((middle >>> 8) & 0xffff) | (view.getUint16(start + 8, true) << 16);
    if ((middle & 0xff0000ff) === 0x2d00002d && (nonDigits(view.getInt32(start, true)) | nonDigits(digits)) === 0) {
      const month = 10 * (digits & 15) + ((digits >> 8) & 15);
      const day = 10 * ((digits >> 16) & 15) + ((digits >> 24) & 15);
      if (month <= 12 && day > 0 && day <= MONTH_LENGTHS[month]) return true;
    }
  }
  return isSoundCell(text, start, end, field);
}

export function isSoundCell({ bytes }: Utf8Buffer, start: number, end: number, field: Field): boolean {
  const quotes = bytes[start] === QUOTE ? 1 : 0;
  const first = start + quotes;
  const last = end - quotes - (bytes[end - 1] === CR ? 1 : 0);
  return first === last ? field.ifEmpty === "null" : parseCell(bytes, first, last, field) !== undefined;
}

/** Bit i is set if byte i of the word, counted from the low end, is no digit; or perhaps if one before it is not ASCII. */
function nonDigits(word: number): number {
  const topBits = (((word ^ 0x30303030) + 0x76767676) | word) & 0x80808080;
  return Math.imul(topBits >>> 7, 0x01020408) >>> 24;
}
