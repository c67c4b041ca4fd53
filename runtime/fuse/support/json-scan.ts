// Finds where a JSON value ends, checking it as strictly as JSON.parse. Each function returns -1 if the bytes at `at`
// are not what it looks for.

export const [QUOTE, COMMA, COLON, OPEN_OBJECT, CLOSE_OBJECT, OPEN_ARRAY, CLOSE_ARRAY] = Buffer.from('",:{}[]');
const [BACKSLASH, MINUS, PLUS, POINT, ZERO, LOWER_E, LOWER_U, SPACE, TAB] = Buffer.from("\\-+.0eu \t");
const WORDS = ["true", "false", "null"].map((word) => Buffer.from(word));
const ESCAPED = Buffer.from('"\\/bfnrt');
const HEX_DIGITS = Buffer.from("0123456789abcdefABCDEF");
const MAX_DEPTH = 64;
/** 1 for each byte that does not stand for itself inside a string. */
const SPECIAL = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte < 0x20 || byte === QUOTE || byte === BACKSLASH),
);

export function skipSpace(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && (bytes[at] === SPACE || bytes[at] === TAB)) at++;
  return at;
}

/** A string with no escape, whose bytes are therefore its text. */
export function skipPlainString(bytes: Uint8Array, start: number, end: number): number {
  if (start >= end || bytes[start] !== QUOTE) return -1;
  let at = start + 1;
  while (at < end && SPECIAL[bytes[at]] === 0) at++;
  return at < end && bytes[at] === QUOTE ? at + 1 : -1;
}

export function skipString(bytes: Uint8Array, start: number, end: number): number {
  if (start >= end || bytes[start] !== QUOTE) return -1;
  for (let at = start + 1; at < end; at++) {
    if (SPECIAL[bytes[at]] === 0) continue;
    if (bytes[at] !== BACKSLASH) return bytes[at] === QUOTE ? at + 1 : -1;
    if (bytes[++at] === LOWER_U) {
      for (let digits = 0; digits < 4; digits++) if (!HEX_DIGITS.includes(bytes[++at])) return -1;
    } else if (!ESCAPED.includes(bytes[at])) return -1;
  }
  return -1;
}

function skipDigits(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && (bytes[at] - ZERO) >>> 0 <= 9) at++;
  return at > start ? at : -1;
}

export function skipNumber(bytes: Uint8Array, start: number, end: number): number {
  const first = start < end && bytes[start] === MINUS ? start + 1 : start;
  let at = first < end && bytes[first] === ZERO ? first + 1 : skipDigits(bytes, first, end);
  if (at >= 0 && at < end && bytes[at] === POINT) at = skipDigits(bytes, at + 1, end);
  if (at < 0 || at + 1 >= end || (bytes[at] | 0x20) !== LOWER_E) return at;
  return skipDigits(bytes, bytes[at + 1] === PLUS || bytes[at + 1] === MINUS ? at + 2 : at + 1, end);
}

function skipWord(bytes: Uint8Array, start: number, end: number): number {
  for (const word of WORDS) {
    let length = 0;
    while (length < word.length && start + length < end && bytes[start + length] === word[length]) length++;
    if (length === word.length) return start + length;
  }
  return -1;
}

export function skipValue(bytes: Uint8Array, start: number, end: number, depth: number = 0): number {
  if (start >= end) return -1;
  const first = bytes[start];
  if (first === QUOTE) return skipString(bytes, start, end);
  if (first !== OPEN_OBJECT && first !== OPEN_ARRAY)
    return first > OPEN_ARRAY ? skipWord(bytes, start, end) : skipNumber(bytes, start, end);
  if (depth === MAX_DEPTH) return -1;
  const close = first === OPEN_OBJECT ? CLOSE_OBJECT : CLOSE_ARRAY;
  let at = skipSpace(bytes, start + 1, end);
  if (at < end && bytes[at] === close) return at + 1;
  for (;;) {
    if (first === OPEN_OBJECT) at = skipName(bytes, at, end);
    if (at >= 0) at = skipValue(bytes, at, end, depth + 1);
    if (at < 0) return -1;
    at = skipSpace(bytes, at, end);
    if (at >= end || bytes[at] !== COMMA) return at < end && bytes[at] === close ? at + 1 : -1;
    at = skipSpace(bytes, at + 1, end);
  }
}

/** A property's name and its colon, up to its value. */
export function skipName(bytes: Uint8Array, start: number, end: number): number {
  const afterName = skipString(bytes, start, end);
  const colon = afterName < 0 ? end : skipSpace(bytes, afterName, end);
  return colon < end && bytes[colon] === COLON ? skipSpace(bytes, colon + 1, end) : -1;
}
