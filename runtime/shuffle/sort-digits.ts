// Reads numbers, booleans and strings as signed 32-bit digits, which sort as `compareKeys` sorts the values.
import type { ColumnBatch } from "../columns/types.js";

export interface DigitSource {
  readonly maxDigits: number;
  /** Sets `digits[i]` to digit number `digit` of row `rows[i]`, xor `flip`, for i from `from` up to `to`. */
  fill(digits: Int32Array, rows: Int32Array, from: number, to: number, digit: number, flip: number): void;
  /** Whether keys that have `value` as digit number `digit` have another after it. */
  continues(value: number, digit: number): boolean;
}

const SIGN = 1 << 31;
const MAX_PLACE = 2 ** 32 - 1;

/**
 * The place of each UTF-8 byte in UTF-16 order, from 1; 0 is left for the end of a string. UTF-8 sorts by code point,
 * but UTF-16 puts U+E000 to U+FFFF, which start with 0xEE or 0xEF, after the surrogate pairs, which start with 0xF0 to 0xF4.
 */
export const BYTE_RANKS = Uint8Array.from({ length: 0xf5 }, (_, byte) =>
  byte === 0xee || byte === 0xef ? byte + 8 : byte + 1,
);

export function digitsOf({ column, length }: ColumnBatch): DigitSource | undefined {
  if (column.kind === "string") return new TextDigits(column.bytes, column.offsets);
  if (column.kind === "number") return new NumberDigits(column.values.subarray(0, length));
  return column.kind === "boolean" ? new NumberDigits(new Float64Array(column.values)) : undefined;
}

/**
 * The first digit is the number's place between the least and the greatest, which for whole numbers that span no more
 * than 32 bits is all there is to know. The next two are the words of the double. -0 is 0, and NaN comes last.
 */
class NumberDigits implements DigitSource {
  readonly maxDigits: number;
  private readonly values: Float64Array;
  private readonly least: number;
  private readonly scale: number;
  private readonly bits = new DataView(new ArrayBuffer(8));

  constructor(values: Float64Array) {
    let least = Number.MAX_VALUE;
    let greatest = -Number.MAX_VALUE;
    let whole = true;
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (!Number.isInteger(value)) whole = false;
      if (value < least && value !== -Infinity) least = value;
      if (value > greatest && value !== Infinity) greatest = value;
    }
    const exact = whole && greatest - least <= MAX_PLACE;
    this.maxDigits = exact ? 1 : 3;
    this.values = values;
    this.least = least;
    // Kept positive and finite, so that only NaN has NaN for a place.
    this.scale = exact ? 1 : Math.min(Number.MAX_VALUE, Math.max(Number.MIN_VALUE, MAX_PLACE / (greatest - least)));
  }

  fill(digits: Int32Array, rows: Int32Array, from: number, to: number, digit: number, flip: number): void {
    if (digit > 0) return this.fillWords(digits, rows, from, to, digit === 1, flip);
    const { values, least, scale } = this;
    for (let i = from; i < to; i++) {
      const place = (values[rows[i]] - least) * scale;
      digits[i] = (place <= MAX_PLACE ? Math.max(place, 0) : MAX_PLACE) ^ SIGN ^ flip;
    }
  }

  continues(_value: number, digit: number): boolean {
    return digit + 1 < this.maxDigits;
  }

  private fillWords(digits: Int32Array, rows: Int32Array, from: number, to: number, high: boolean, flip: number): void {
    const { values, bits } = this;
    for (let i = from; i < to; i++) {
      const value = values[rows[i]];
      bits.setFloat64(0, value === 0 ? 0 : value, true);
      // The greater the magnitude of a negative number, the earlier it comes.
      const negative = bits.getInt32(4, true) >> 31;
      const word = high ? bits.getInt32(4, true) ^ (negative & ~SIGN) : bits.getInt32(0, true) ^ negative ^ SIGN;
      digits[i] = (value === value ? word : ~SIGN) ^ flip;
    }
  }
}

/** Four bytes to a digit. */
class TextDigits implements DigitSource {
  readonly maxDigits = Infinity;
  private readonly bytes: Uint8Array;
  private readonly offsets: Int32Array;
  private fetched = 0;

  constructor(bytes: Uint8Array, offsets: Int32Array) {
    this.bytes = bytes;
    this.offsets = offsets;
  }

  fill(digits: Int32Array, rows: Int32Array, from: number, to: number, digit: number, flip: number): void {
    // The rows lie anywhere, and two tight loops let their cache misses overlap. radix-sort.ts says why they are apart.
    this.findStarts(digits, rows, from, to, 4 * digit);
    this.fetch(digits, from, to);
    this.readWords(digits, rows, from, to, flip);
  }

  continues(value: number): boolean {
    return (value & 0xff) !== 0;
  }

  private findStarts(starts: Int32Array, rows: Int32Array, from: number, to: number, skip: number): void {
    const { offsets } = this;
    for (let i = from; i < to; i++) starts[i] = offsets[rows[i]] + skip;
  }

  private fetch(starts: Int32Array, from: number, to: number): void {
    const { bytes } = this;
    for (let i = from; i < to; i++) this.fetched ^= bytes[Math.min(starts[i], bytes.length - 1)];
  }

  /** Each digit replaces its start. */
  private readWords(digits: Int32Array, rows: Int32Array, from: number, to: number, flip: number): void {
    const { bytes, offsets } = this;
    for (let i = from; i < to; i++) {
      const start = digits[i];
      const end = offsets[rows[i] + 1];
      let word = 0;
      for (let at = start; at < start + 4; at++) word = (word << 8) | (at < end ? BYTE_RANKS[bytes[at]] : 0);
      digits[i] = word ^ SIGN ^ flip;
    }
  }
}
