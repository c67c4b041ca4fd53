// Numbers from bytes, bit for bit as JavaScript gives them.
//
// A whole number below 2^53 and a power of ten up to 10^22 are both exact doubles, and IEEE division rounds correctly,
// so their quotient is the nearest double to the decimal. Anything else goes to JavaScript's own parser.
import { decodeAnew } from "./decode-text.js";
import type { Utf8Buffer } from "./utf8-buffer.js";

const [MINUS, POINT, ZERO] = [0x2d, 0x2e, 0x30];
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** NaN unless the bytes are digits, with perhaps a minus sign before them and a decimal mark among them. */
export function parsePlainDecimal(bytes: Uint8Array, start: number, end: number, mark: number = POINT): number {
  const first = start < end && bytes[start] === MINUS ? start + 1 : start;
  let digits = 0;
  let point = -1;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 <= 9) digits = digits * 10 + digit;
    else if (digit === mark - ZERO && point < 0) point = at;
    else return NaN;
  }
  const scale = point < 0 ? 0 : end - point - 1;
  if (end - first <= (point < 0 ? 0 : 1) || digits >= 2 ** 53 || scale >= POWERS_OF_TEN.length) return NaN;
  const value = digits / POWERS_OF_TEN[scale];
  return first === start ? value : -value;
}

/** As `Number`. */
export function parseNumber(text: Utf8Buffer, start: number, end: number): number {
  const value = parsePlainDecimal(text.bytes, start, end);
  return value === value ? value : Number(decodeAnew(text, start, end));
}

/** As `parseFloat`. */
export function parseDecimal(text: Utf8Buffer, start: number, end: number): number {
  const value = parsePlainDecimal(text.bytes, start, end);
  return value === value ? value : parseFloat(decodeAnew(text, start, end));
}

/** As `parseInt`, with a radix of 10 or none. */
export function parseInteger(text: Utf8Buffer, start: number, end: number, radix?: number): number {
  const { bytes } = text;
  const first = start < end && bytes[start] === MINUS ? start + 1 : start;
  let value = 0;
  let at = first;
  for (; at < end && (bytes[at] - ZERO) >>> 0 <= 9; at++) value = value * 10 + (bytes[at] - ZERO);
  const isPlain = at > first && at - first <= 15 && (at === end || bytes[at] === POINT);
  return !isPlain ? parseInt(decodeAnew(text, start, end), radix) : first === start ? value : -value;
}
