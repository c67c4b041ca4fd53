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

/**
 * The place of each UTF-8 byte in UTF-16 order, from 1; 0 is left for the end of a string. UTF-8 sorts by code point,
 * but UTF-16 puts U+E000 to U+FFFF, which start with 0xEE or 0xEF, after the surrogate pairs, which start with 0xF0 to 0xF4.
 */
export const BYTE_RANKS = Uint8Array.from({ length: 0xf5 }, (_, byte) =>
  byte === 0xee || byte === 0xef ? byte + 8 : byte + 1,
);

export function digitsOf({ column, length }: ColumnBatch): DigitSource | undefined {
  if (column.kind === "string") return new TextDigits(column.bytes, column.offsets);
  if (column.kind === "boolean") return new IntegerDigits(column.values);
  if (column.kind !== "number") return undefined;
  return allIntegers(column.values, length) ? new IntegerDigits(column.values) : new DoubleDigits(column.values);
}

function allIntegers(values: Float64Array, length: number): boolean {
  for (let row = 0; row < length; row++) if ((values[row] | 0) !== values[row]) return false;
  return true;
}

class IntegerDigits implements DigitSource {
  readonly maxDigits = 1;
  private readonly values: Float64Array | Uint8Array;

  constructor(values: Float64Array | Uint8Array) {
    this.values = values;
  }

  fill(digits: Int32Array, rows: Int32Array, from: number, to: number, _digit: number, flip: number): void {
    const { values } = this;
    for (let i = from; i < to; i++) digits[i] = values[rows[i]] ^ flip;
  }

  continues(): boolean {
    return false;
  }
}

/** The two words of a double, with the magnitude of a negative one inverted. -0 is 0, and NaN comes last. */
class DoubleDigits implements DigitSource {
  readonly maxDigits = 2;
  private readonly values: Float64Array;
  private readonly bits = new DataView(new ArrayBuffer(8));

  constructor(values: Float64Array) {
    this.values = values;
  }

  fill(digits: Int32Array, rows: Int32Array, from: number, to: number, digit: number, flip: number): void {
    const { values, bits } = this;
    for (let i = from; i < to; i++) {
      const value = values[rows[i]];
      bits.setFloat64(0, value === 0 ? 0 : value, true);
      const high = bits.getInt32(4, true);
      const word = digit === 0 ? high ^ ((high >> 31) & ~SIGN) : bits.getInt32(0, true) ^ (high >> 31) ^ SIGN;
      digits[i] = (value === value ? word : ~SIGN) ^ flip;
    }
  }

  continues(_value: number, digit: number): boolean {
    return digit === 0;
  }
}

/** Four bytes to a digit. */
class TextDigits implements DigitSource {
  readonly maxDigits = Infinity;
  private readonly bytes: Uint8Array;
  private readonly offsets: Int32Array;

  constructor(bytes: Uint8Array, offsets: Int32Array) {
    this.bytes = bytes;
    this.offsets = offsets;
  }

  fill(digits: Int32Array, rows: Int32Array, from: number, to: number, digit: number, flip: number): void {
    const { bytes, offsets } = this;
    for (let i = from; i < to; i++) {
      const start = offsets[rows[i]] + 4 * digit;
      const end = offsets[rows[i] + 1];
      let word = 0;
      for (let at = start; at < start + 4; at++) word = (word << 8) | (at < end ? BYTE_RANKS[bytes[at]] : 0);
      digits[i] = word ^ SIGN ^ flip;
    }
  }

  continues(value: number): boolean {
    return (value & 0xff) !== 0;
  }
}
