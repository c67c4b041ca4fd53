import { isAscii } from "node:buffer";
import { basename } from "node:path";
import type { Batch, TaskResources } from "../../task/types.js";
import { chunksOf } from "../byte-source.js";
import type { RangeReader } from "../format.js";
import type { JsonReaderSpec } from "../specs.js";
import { readChunks } from "../text/chunks.js";
import { CR, LF, normalizeLineEnds } from "../text/line-ends.js";
import { MalformedRecords } from "../text/malformed.js";
import { readerOfText, type Section } from "../text/text-file.js";
import { CLOSE_ARRAY, COMMA, OPEN_ARRAY, readArrayItems } from "./array.js";

/** A file that starts with "[" and has a first line longer than this is one array. */
const MAX_FIRST_LINE_BYTES = 16 * 2 ** 20;
const NAMED_AS_LINES = /^part-\d+(\.(gz|bz2|snappy|zst))?$|\.(jsonl|ndjson)(\.\w+)?$/i;

export function jsonReader(
  spec: JsonReaderSpec,
  paths: readonly string[],
  resources: TaskResources,
): Promise<RangeReader> {
  return readerOfText(paths, spec.encoding, function* (text, start, end) {
    const isArray = holdsOneArray(text.whole());
    const section = isArray ? start === 0 && text.whole() : text.linesIn(start, end);
    if (!section) return;
    const malformed = new MalformedRecords(section, spec, resources);
    yield* (isArray ? readArrayItems : readLines)(section, malformed, resources);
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
        const hint = line.trim() === "{" ? "; a file must hold one value on each line, or one array" : "";
        const problem = `not valid JSON (${(error as Error).message})${hint}`;
        if (line.trim() !== "") malformed.report({ bytes, offset }, start, problem);
        return undefined;
      }
    };
    yield { kind: "json", bytes, parse };
  }
}

/**
 * Lines may be arrays too. They are, if the first line ends with "]" and another value follows it. Where nothing
 * follows, only the name can tell: saveAsJsonFile may write a part with one pair in it.
 */
function holdsOneArray(section: Section): boolean {
  let last: number | undefined;
  let isPastFirstLine = false;
  let length = 0;
  for (const chunk of chunksOf(section.open(), 4096)) {
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (byte <= 0x20) {
        isPastFirstLine ||= last !== undefined && (byte === LF || byte === CR);
        continue;
      }
      if (last === undefined && byte !== OPEN_ARRAY) return false;
      if (isPastFirstLine) return last !== CLOSE_ARRAY || byte === COMMA || byte === CLOSE_ARRAY;
      last = byte;
    }
    length += chunk.length;
    if (length > MAX_FIRST_LINE_BYTES) break;
  }
  return last !== undefined && !NAMED_AS_LINES.test(basename(section.path));
}
