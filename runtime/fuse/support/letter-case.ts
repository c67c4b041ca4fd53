// Changes the case of UTF-8 in place. That is right for every character whose other case is as long as it is, and does
// not depend on its neighbours: for all but a few, such as İ, ß and Σ.
import { codePointAt, sequenceLength } from "./measure-text.js";

export type Case = "lowerCase" | "upperCase";

const IRREGULAR = -1;
const CAPITAL_SIGMA = 0x3a3;
/** No letter has case from here on. Emoji are here. */
const FIRST_CASELESS = 0x1f000;

/** By code point, filled as characters are met. */
const tables: Partial<Record<Case, Int32Array>> = {};

function inCase(form: Case, codePoint: number): number {
  if (codePoint >= FIRST_CASELESS) return codePoint;
  return ((tables[form] ??= new Int32Array(FIRST_CASELESS))[codePoint] ||= lookUp(form, codePoint));
}

function lookUp(form: Case, codePoint: number): number {
  if (form === "lowerCase" && codePoint === CAPITAL_SIGMA) return IRREGULAR;
  const character = String.fromCodePoint(codePoint);
  const changed = form === "lowerCase" ? character.toLowerCase() : character.toUpperCase();
  const isAlike = [...changed].length === 1 && Buffer.byteLength(changed) === Buffer.byteLength(character);
  return isAlike ? changed.codePointAt(0)! : IRREGULAR;
}

/** Four bytes at a time. */
export function changeAsciiCase(words: Int32Array, form: Case): void {
  const first = form === "lowerCase" ? 0x41 : 0x61;
  // Adding these carries into a byte's top bit if it is at least the first letter, or past the last.
  const toFirst = (0x80 - first) * 0x01010101;
  const pastLast = (0x80 - first - 26) * 0x01010101;
  for (let i = 0; i < words.length; i++) {
    const word = words[i];
    const low = word & 0x7f7f7f7f;
    words[i] = word ^ ((((low + toFirst) & ~(low + pastLast) & ~word) >>> 2) & 0x20202020);
  }
}

/** For the characters beyond ASCII. `words` is the same memory as `bytes`. Returns false if it met an irregular one. */
export function changeOtherCase(bytes: Uint8Array, words: Int32Array, form: Case): boolean {
  let isRegular = true;
  for (let at = 0; at < bytes.length;) {
    if (bytes[at] < 0x80) {
      at = (words[at >> 2] & 0x80808080) === 0 ? (at | 3) + 1 : at + 1;
      continue;
    }
    const length = sequenceLength(bytes[at]);
    let changed = inCase(form, codePointAt(bytes, at));
    if (changed === IRREGULAR) isRegular = false;
    else {
      for (let next = length - 1; next > 0; next--, changed >>= 6) bytes[at + next] = 0x80 | (changed & 0x3f);
      bytes[at] = (0xff00 >> length) | changed;
    }
    at += length;
  }
  return isRegular;
}

export function hasRegularCase(bytes: Uint8Array, start: number, end: number, form: Case): boolean {
  for (let at = start; at < end; at += sequenceLength(bytes[at]))
    if (bytes[at] >= 0x80 && inCase(form, codePointAt(bytes, at)) === IRREGULAR) return false;
  return true;
}
