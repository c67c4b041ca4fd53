// As much of JSON's grammar as it takes to find where a value ends.

export const OPEN_ARRAY = 0x5b;
export const CLOSE_ARRAY = 0x5d;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;
export const COMMA = 0x2c;
export const QUOTE = 0x22;
const BACKSLASH = 0x5c;

/** The place of the quote that closes the one at `opening`; or past the end, if none does. */
export function closingQuote(bytes: Buffer, opening: number): number {
  let at = opening + 1;
  for (; at < bytes.length && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++;
  return at;
}

export function skipSpace(bytes: Buffer, start: number): number {
  let at = start;
  while (at < bytes.length && bytes[at] <= 0x20) at++;
  return at;
}
