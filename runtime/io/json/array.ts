// Streams the items of a file that is one JSON array. A scan finds where each ends, and JSON.parse does the rest.
import type { Batch, TaskResources } from "../../task/types.js";
import { damagedFile } from "../format.js";
import { readChunks } from "../text/chunks.js";
import type { MalformedRecords } from "../text/malformed.js";
import type { Section } from "../text/text-file.js";
import { CLOSE_ARRAY, CLOSE_OBJECT, closingQuote, COMMA, OPEN_ARRAY, OPEN_OBJECT, QUOTE, skipSpace } from "./syntax.js";

export function* readArrayItems(
  section: Section,
  malformed: MalformedRecords,
  resources: TaskResources,
): Generator<Batch> {
  const firstItemAt = (bytes: Buffer, offset: number): number => (offset === 0 ? bytes.indexOf(OPEN_ARRAY) + 1 : 0);
  let isClosed = false;
  const findEnd = (bytes: Buffer, offset: number): number =>
    isClosed ? bytes.length : (itemEnds(bytes, firstItemAt(bytes, offset)).at(-1) ?? -1) + 1;

  for (const chunk of readChunks(section, resources, findEnd)) {
    const { bytes, offset } = chunk;
    const values: unknown[] = [];
    let start = firstItemAt(bytes, offset);
    const ends: number[] = isClosed ? [] : itemEnds(bytes, start);
    for (const end of ends) {
      isClosed = bytes[end] === CLOSE_ARRAY;
      const first = skipSpace(bytes, start);
      const isEmptyArray = isClosed && first === end && bytes[start - 1] === OPEN_ARRAY;
      try {
        if (!isEmptyArray) values.push(JSON.parse(bytes.toString("utf8", first, end)));
      } catch (error) {
        malformed.report(chunk, first, `an item of the array is not valid JSON (${(error as Error).message})`);
      }
      start = end + 1;
    }
    const rest = skipSpace(bytes, start);
    if (rest < bytes.length) {
      const problem = isClosed ? "more follows its JSON array" : "its JSON array ends within an item";
      throw damagedFile(malformed.locate(chunk, rest) + ",", problem);
    }
    yield { kind: "values", values };
  }
  if (!isClosed) throw damagedFile(section.path, "its JSON array is never closed");
}

/** The places of the commas between items, and of the bracket that closes the array. An item starts at `start`. */
function itemEnds(bytes: Buffer, start: number): number[] {
  const ends: number[] = [];
  let depth = 0;
  for (let at = start; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      at = closingQuote(bytes, at);
    } else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) {
      depth++;
    } else if (depth > 0) {
      if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) depth--;
    } else if (byte === COMMA || byte === CLOSE_ARRAY) {
      ends.push(at);
      if (byte === CLOSE_ARRAY) break;
    }
  }
  return ends;
}
