// Streams objects that each span lines. Read as lines with onMalformed: "skip", they would give their innermost parts.
import type { Batch, TaskResources } from "../../task/types.js";
import { damagedFile } from "../format.js";
import { readChunks } from "../text/chunks.js";
import type { MalformedRecords } from "../text/malformed.js";
import type { Section } from "../text/text-file.js";
import { CLOSE_OBJECT, closingQuote, OPEN_OBJECT, QUOTE, skipSpace } from "./syntax.js";

export function* readObjects(
  section: Section,
  malformed: MalformedRecords,
  resources: TaskResources,
): Generator<Batch> {
  for (const chunk of readChunks(section, resources, (bytes) => objectEnds(bytes).at(-1) ?? 0)) {
    const { bytes } = chunk;
    const values: unknown[] = [];
    let start = skipSpace(bytes, 0);
    for (const end of objectEnds(bytes)) {
      try {
        values.push(JSON.parse(bytes.toString("utf8", start, end)));
      } catch (error) {
        malformed.report(chunk, start, `the object that starts here is not valid JSON (${(error as Error).message})`);
      }
      start = skipSpace(bytes, end);
    }
    if (start < bytes.length)
      throw damagedFile(`${malformed.locate(chunk, start)},`, "no whole JSON object starts here");
    yield { kind: "values", values };
  }
}

/** The place after each outermost object. */
function objectEnds(bytes: Buffer): number[] {
  const ends: number[] = [];
  for (let at = 0, depth = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) at = closingQuote(bytes, at);
    else if (byte === OPEN_OBJECT) depth++;
    else if (byte === CLOSE_OBJECT && --depth === 0) ends.push(at + 1);
  }
  return ends;
}
