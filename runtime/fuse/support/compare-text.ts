import { decodeText } from "./decode-text.js";
import type { Utf8Buffer } from "./utf8-buffer.js";

/** Negative, zero or positive, as `<` would order the text and the string. */
export function compareText(text: Utf8Buffer, start: number, end: number, string: string): number {
  const { bytes } = text;
  const common = Math.min(end - start, string.length);
  for (let i = 0; i < common; i++) {
    const byte = bytes[start + i];
    if (byte >= 0x80) return compareDecoded(decodeText(text, start, end), string);
    const difference = byte - string.charCodeAt(i);
    if (difference !== 0) return difference;
  }
  return end - start - string.length;
}

function compareDecoded(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function equalsText(text: Utf8Buffer, start: number, end: number, string: string): boolean {
  return end - start >= string.length && compareText(text, start, end, string) === 0;
}

function standsAt(bytes: Uint8Array, at: number, needle: Uint8Array): boolean {
  for (let i = 1; i < needle.length; i++) if (bytes[at + i] !== needle[i]) return false;
  return true;
}

/** Where `needle` first stands, or -1. */
export function findBytes({ bytes }: Utf8Buffer, start: number, end: number, needle: Uint8Array): number {
  const first = needle[0];
  const last = end - needle.length;
  for (let at = start; at <= last; at++) if (bytes[at] === first && standsAt(bytes, at, needle)) return at;
  return -1;
}

export function findLastBytes({ bytes }: Utf8Buffer, start: number, end: number, needle: Uint8Array): number {
  for (let at = end - needle.length; at >= start; at--)
    if (bytes[at] === needle[0] && standsAt(bytes, at, needle)) return at;
  return -1;
}
