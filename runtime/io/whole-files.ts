// Readers that give one element for each file.
import { constants, isUtf8 } from "node:buffer";
import { RddcError } from "../errors.js";
import type { Batch, TaskResources } from "../task/types.js";
import { ByteBuilder } from "./byte-builder.js";
import { chunksOf } from "./byte-source.js";
import type { InputFile } from "./file-system.js";
import type { RangeReader } from "./format.js";
import type { TextReaderSpec } from "./specs.js";
import { warnOfInvalidText } from "./text/chunks.js";
import { readerOfText } from "./text/text-file.js";

const MAX_BINARY_BYTES = 2 ** 30;

export function wholeTextReader(
  spec: TextReaderSpec,
  paths: readonly string[],
  resources: TaskResources,
): Promise<RangeReader> {
  return readerOfText(paths, spec.encoding, function* (text) {
    const { path, size } = text.file;
    const tooLarge = (): RddcError => fileTooLarge(path, constants.MAX_STRING_LENGTH, "Read it by lines with textFile");
    if (text.isSeekable && size > constants.MAX_STRING_LENGTH) throw tooLarge();
    const content = new ByteBuilder();
    for (const chunk of chunksOf(text.whole().open())) {
      if (content.length + chunk.length > constants.MAX_STRING_LENGTH) throw tooLarge();
      content.bytes(chunk);
    }
    if (!isUtf8(content.view())) warnOfInvalidText(path, resources);
    yield { kind: "values", values: [[path, content.view().toString()]] };
  });
}

/** The bytes as they are stored, compressed or not. */
export function* readBinaryFile(file: InputFile): Generator<Batch> {
  if (file.size > MAX_BINARY_BYTES) throw fileTooLarge(file.path, MAX_BINARY_BYTES, "Read it in pieces with source");
  const bytes = new Uint8Array(file.size);
  file.read(bytes, 0);
  yield { kind: "values", values: [[file.path, bytes]] };
}

function fileTooLarge(path: string, limit: number, advice: string): RddcError {
  const message = `${path} is larger than ${Math.round(limit / 2 ** 20)} MB, too large for one element. ${advice}.`;
  return new RddcError("file-too-large", message);
}
