import { decodeAnew } from "./decode-text.js";
import type { Utf8Buffer } from "./utf8-buffer.js";

const HYPHEN = 0x2d;
const DAY = 86_400_000;

/** Negative unless all are digits. */
function digits(bytes: Uint8Array, start: number, count: number): number {
  let value = 0;
  for (let at = start; at < start + count; at++) {
    const digit = bytes[at] - 0x30;
    if (digit >>> 0 > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** As `Date.parse`. Only YYYY-MM-DD, which is midnight UTC, is read here. */
export function parseDate(text: Utf8Buffer, start: number, end: number): number {
  const { bytes } = text;
  if (end - start === 10 && bytes[start + 4] === HYPHEN && bytes[start + 7] === HYPHEN) {
    const year = digits(bytes, start, 4);
    const month = digits(bytes, start + 5, 2);
    const day = digits(bytes, start + 8, 2);
    // Like V8, this lets a day past the end of a short month run on into the next.
    if (year >= 1 && month >= 1 && month <= 12 && day >= 1 && day <= 31) return daysSinceEpoch(year, month, day) * DAY;
  }
  return Date.parse(decodeAnew(text, start, end));
}

/** Counts years from March, which puts the leap day last. */
function daysSinceEpoch(year: number, month: number, day: number): number {
  const years = month <= 2 ? year - 1 : year;
  const months = month <= 2 ? month + 9 : month - 3;
  const leapDays = (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0);
  return 365 * years + leapDays + (((153 * months + 2) / 5) | 0) + day - 719_469;
}
