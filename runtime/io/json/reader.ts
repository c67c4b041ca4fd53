import { isAscii } from "node:buffer";
import type { Batch, TaskResources } from "../../task/types.js";
import type { RangeReader } from "../format.js";
import type { JsonReaderSpec } from "../specs.js";
import { readChunks } from "../text/chunks.js";
import { normalizeLineEnds } from "../text/line-ends.js";
import { MalformedRecords } from "../text/malformed.js";
import { readerOfText, type Section } from "../text/text-file.js";
import { readArrayItems } from "./array.js";
import { layoutOf } from "./layout.js";
import { readObjects } from "./objects.js";

const READERS = { lines: readLines, array: readArrayItems, objects: readObjects } as const;

export function jsonReader(
  spec: JsonReaderSpec,
  paths: readonly string[],
  resources: TaskResources,
): Promise<RangeReader> {
  return readerOfText(paths, spec.encoding, function* (text, start, end) {
    const layout = layoutOf(text.whole());
    const section = layout === "lines" ? text.linesIn(start, end) : start === 0 && text.whole();
    if (!section) return;
    const malformed = new MalformedRecords(section, spec, resources);
    yield* READERS[layout](section, malformed, resources);
  });
}

function* readLines(section: Section, malformed: MalformedRecords, resources: TaskResources): Generator<Batch> {
  for (const { bytes: raw, offset } of readChunks(section, resources)) {
    const bytes = normalizeLineEnds(raw);
    const encoding = isAscii(bytes) ? "latin1" : "utf8";
    const parse = (start: number, end: number): unknown => {
      const line = bytes.toString(encoding, start, end);
      try {
        return start === end ? undefined : JSON.parse(line);
      } catch (error) {
        // Files that were joined end to end keep their byte-order marks.
        if (/^\ufeff(?!\ufeff)/.test(line)) return parse(start + Buffer.byteLength("\ufeff"), end);
        const hint = line.trim() === "{" ? "; a file must hold one value on each line, or one array" : "";
        const problem = `not valid JSON (${(error as Error).message})${hint}`;
        if (line.trim() !== "") malformed.report({ bytes, offset }, start, problem);
        return undefined;
      }
    };
    yield { kind: "json", bytes, parse };
  }
}
