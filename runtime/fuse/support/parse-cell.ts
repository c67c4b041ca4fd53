// The values of typed cells of a CSV file. The commonest spellings are read straight from the bytes, and the rest by the
// field's own parser. Each range is that of the cell's text, without quotes.
import { daysFromCivil } from "../../io/csv/dates.js";
import type { Field } from "../../io/csv/layout.js";
import { parsePlainDecimal } from "./parse-number.js";

const [MINUS, COMMA, POINT, ZERO, COLON] = [0x2d, 0x2c, 0x2e, 0x30, 0x3a];
const NO_MARK = -1;

/** Undefined if the cell is not sound. A date is in milliseconds, and a boolean is 1 or 0. */
export function parseCell(bytes: Buffer, start: number, end: number, field: Field): number | bigint | undefined {
  const plain = plainValue(bytes, start, end, field);
  return plain === plain ? plain : parseByField(bytes, start, end, field);
}

/** As `parseCell`, for a cell that is known to be sound; and small enough to be inlined, so that no number is boxed. */
export function numberCell(bytes: Buffer, start: number, end: number, field: Field): number {
  const value = parsePlainDecimal(bytes, start, end, markOf(field));
  return value === value ? value : Number(parseByField(bytes, start, end, field));
}

export function dateCell(bytes: Buffer, start: number, end: number, field: Field): number {
  const time = plainDate(bytes, start, end);
  return time === time ? time : Number(parseByField(bytes, start, end, field));
}

export function markOf({ decimal }: Field): number {
  return decimal === undefined ? NO_MARK : decimal === "." ? POINT : COMMA;
}

/** Or NaN. */
function plainValue(bytes: Buffer, start: number, end: number, field: Field): number | bigint {
  switch (field.type) {
    case "date":
      return plainDate(bytes, start, end);
    case "boolean":
      if (spells(bytes, start, end, "true") || spells(bytes, start, end, "1")) return 1;
      return spells(bytes, start, end, "false") || spells(bytes, start, end, "0") ? 0 : NaN;
    case "bigint":
      return isInteger(bytes, start, end) ? BigInt(bytes.toString("latin1", start, end)) : NaN;
    default:
      return parsePlainDecimal(bytes, start, end, markOf(field));
  }
}

function parseByField(bytes: Buffer, start: number, end: number, { parse }: Field): number | bigint | undefined {
  const parsed = parse?.(bytes.toString("utf8", start, end).trim());
  return typeof parsed === "object" ? undefined : parsed;
}

function isInteger(bytes: Buffer, start: number, end: number): boolean {
  const first = bytes[start] === MINUS ? start + 1 : start;
  for (let at = first; at < end; at++) if ((bytes[at] - ZERO) >>> 0 > 9) return false;
  return first < end;
}

/** Whether the bytes are those of a word of digits or small letters, with its letters in either case. */
function spells(bytes: Buffer, start: number, end: number, word: string): boolean {
  if (end - start !== word.length) return false;
  for (let at = 0; at < word.length; at++) {
    const byte = bytes[start + at];
    if ((byte > 0x40 ? byte | 0x20 : byte) !== word.charCodeAt(at)) return false;
  }
  return true;
}

/** 2024-01-31, which T12:00:00 and then .000 and Z may follow; in milliseconds. */
function plainDate(bytes: Buffer, start: number, end: number): number {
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

/** Or -1. */
function twoDigits(bytes: Buffer, at: number): number {
  const tens = bytes[at] - ZERO;
  const units = bytes[at + 1] - ZERO;
  return tens >= 0 && tens <= 9 && units >= 0 && units <= 9 ? 10 * tens + units : -1;
}
