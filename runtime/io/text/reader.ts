import type { TaskResources } from "../../task/types.js";
import type { RangeReader } from "../format.js";
import type { TextReaderSpec } from "../specs.js";
import { readChunks } from "./chunks.js";
import { normalizeLineEnds } from "./line-ends.js";
import { readerOfText } from "./text-file.js";

export function textReader(
  spec: TextReaderSpec,
  paths: readonly string[],
  resources: TaskResources,
): Promise<RangeReader> {
  return readerOfText(paths, spec.encoding, function* (text, start, end) {
    const section = text.linesIn(start, end);
    if (!section) return;
    for (const { bytes } of readChunks(section, resources)) yield { kind: "text", bytes: normalizeLineEnds(bytes) };
  });
}
