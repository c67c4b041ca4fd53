// Short cuts for the commonest spellings, straight from bytes. Each gives what cells.ts would, or NaN to ask it.
import { daysFromCivil } from "./dates.js";

const ZERO = 0x30;
const MINUS = 0x2d;
const COLON = 0x3a;
const POINT = 0x2e;
/** A whole number of this many digits is exact in a double, and so one division rounds it correctly. */
const MAX_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: MAX_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** `mark` is the byte of the decimal mark; -1 admits only whole numbers. */
export function plainNumber(bytes: Buffer, start: number, end: number, mark: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let digits = 0;
  let markAt = end;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
    else if (bytes[at] === mark && markAt === end) markAt = at;
    else return NaN;
  }
  const count = end - first - (markAt < end ? 1 : 0);
  if (count <= 0) return NaN;
  if (count > MAX_DIGITS) return mark === POINT ? Number(bytes.toString("latin1", start, end)) : NaN;
  const value = markAt < end ? digits / POWERS_OF_TEN[end - markAt - 1] : digits;
  return first > start ? -value : value;
}

/** 2024-01-31, which T12:00:00 and then .000 and Z may follow; in milliseconds. */
export function plainDate(bytes: Buffer, start: number, end: number): number {
  if (end - start < 10 || bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS) return NaN;
  const century = twoDigits(bytes, start);
  const year = twoDigits(bytes, start + 2);
  if ((century | year) < 0) return NaN;
  const day =
    86_400_000 * daysFromCivil(100 * century + year, twoDigits(bytes, start + 5), twoDigits(bytes, start + 8));
  return end - start === 10 ? day : day + plainTime(bytes, start + 10, bytes[end - 1] === 0x5a ? end - 1 : end);
}

function plainTime(bytes: Buffer, start: number, end: number): number {
  const hasFraction = end - start === 13 && bytes[start + 9] === POINT;
  if (!hasFraction && end - start !== 9) return NaN;
  if ((bytes[start] !== 0x54 && bytes[start] !== 0x20) || bytes[start + 3] !== COLON || bytes[start + 6] !== COLON)
    return NaN;
  const hours = twoDigits(bytes, start + 1);
  const minutes = twoDigits(bytes, start + 4);
  const seconds = twoDigits(bytes, start + 7);
  const centiseconds = hasFraction ? twoDigits(bytes, start + 10) : 0;
  const lastDigits = hasFraction ? twoDigits(bytes, start + 11) : 0;
  if ((hours | minutes | seconds | centiseconds | lastDigits) < 0 || hours > 23 || minutes > 59 || seconds > 59)
    return NaN;
  return 1000 * (60 * (60 * hours + minutes) + seconds) + 10 * centiseconds + (lastDigits % 10);
}

/** "true" or "false" in lower case, as 1 or 0. */
export function plainBoolean(bytes: Buffer, start: number, end: number): number {
  if (end - start === 4) return bytes.readInt32BE(start) === 0x74727565 ? 1 : NaN;
  return end - start === 5 && bytes.readInt32BE(start) === 0x66616c73 && bytes[start + 4] === 0x65 ? 0 : NaN;
}

/** Or -1. */
function twoDigits(bytes: Buffer, at: number): number {
  const tens = bytes[at] - ZERO;
  const units = bytes[at + 1] - ZERO;
  return tens >= 0 && tens <= 9 && units >= 0 && units <= 9 ? 10 * tens + units : -1;
}
