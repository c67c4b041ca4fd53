// Tells from the end of a file's first line, and what follows it, how its values are laid out.
import { basename } from "node:path";
import { chunksOf } from "../byte-source.js";
import { CR, LF } from "../text/line-ends.js";
import type { Section } from "../text/text-file.js";

/** A value on each line; the items of one array; or objects that span lines, as `jq` prints them. */
export type JsonLayout = "lines" | "array" | "objects";

/** A file that starts with "[" and has a first line longer than this is one array. */
const MAX_FIRST_LINE_BYTES = 16 * 2 ** 20;
const NAMED_AS_LINES = /^part-\d+(\.(gz|bz2|snappy|zst))?$|\.(jsonl|ndjson)(\.\w+)?$/i;

export function layoutOf(section: Section): JsonLayout {
  const { first, last, next } = firstLineOf(section);
  if (first === "{") return next === '"' && "{,".includes(last) ? "objects" : "lines";
  if (first !== "[") return "lines";
  // Only the name can tell what one line is: saveAsJsonFile may write a part with one pair in it.
  if (next === undefined) return NAMED_AS_LINES.test(basename(section.path)) ? "lines" : "array";
  // Within an array, a line can only break beside punctuation.
  return "[{,:".includes(last) || ",:]}".includes(next) ? "array" : "lines";
}

/** Its first and last characters, and the first one after it. White space does not count. */
function firstLineOf(section: Section): { first: string; last: string; next?: string } {
  let [first, last, length] = [0, 0, 0];
  let isPastLine = false;
  const found = (): { first: string; last: string } => ({
    first: String.fromCharCode(first),
    last: String.fromCharCode(last),
  });
  for (const chunk of chunksOf(section.open(), 4096)) {
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (byte <= 0x20) isPastLine ||= first !== 0 && (byte === LF || byte === CR);
      else if (isPastLine) return { ...found(), next: String.fromCharCode(byte) };
      else {
        first ||= byte;
        last = byte;
      }
    }
    length += chunk.length;
    if (length > MAX_FIRST_LINE_BYTES) break;
  }
  return found();
}
