import type { TaskResources } from "../../task/types.js";
import type { RangeReader } from "../format.js";
import type { TextReaderSpec } from "../specs.js";
import { readChunks } from "./chunks.js";
import { normalizeLineEnds } from "./line-ends.js";
import { textOpener } from "./text-file.js";

export async function textReader(
  spec: TextReaderSpec,
  paths: readonly string[],
  resources: TaskResources,
): Promise<RangeReader> {
  const openText = await textOpener(paths, spec.encoding);
  return function* (file, start, end) {
    const section = openText(file).linesIn(start, end);
    if (!section) return;
    for (const { bytes } of readChunks(section, resources)) yield { kind: "text", bytes: normalizeLineEnds(bytes) };
  };
}
