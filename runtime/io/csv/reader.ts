import { isUtf8 } from "node:buffer";
import type { TaskResources } from "../../task/types.js";
import type { RangeReader } from "../format.js";
import type { CsvReaderSpec } from "../specs.js";
import { readChunks, warnOfInvalidText } from "../text/chunks.js";
import { isSingleByte } from "../text/encoding.js";
import { nextLineStart } from "../text/line-ends.js";
import { MalformedRecords } from "../text/malformed.js";
import { readerOfText, type Section, type TextFile } from "../text/text-file.js";
import { endOfLastRecord, recordStartInFile } from "./boundaries.js";
import { detectDialect } from "./dialect.js";
import { GeneralReader } from "./general.js";
import { Head } from "./head.js";
import { layOut } from "./layout.js";

export function csvReader(
  spec: CsvReaderSpec,
  paths: readonly string[],
  resources: TaskResources,
): Promise<RangeReader> {
  return readerOfText(paths, spec.encoding, function* (text, start, end) {
    const head = new Head(text.whole(), spec.skipRows ?? 0);
    const dialect = detectDialect(head, spec);
    if (!dialect) return;
    const preamble = head.bytes.subarray(0, dialect.dataStart);
    if (!isUtf8(preamble)) warnOfInvalidText(head.path, resources);
    const layout = layOut(head, dialect, spec);
    const records = recordsIn(text, preamble, layout.delimiter, start, end);
    if (!records) return;

    const general = new GeneralReader(layout, new MalformedRecords(records.section, spec, resources), records.endsFile);

    for (const chunk of readChunks(records.section, resources, (bytes) => endOfLastRecord(bytes, layout.delimiter))) {
      yield { kind: "csv", bytes: chunk.bytes, layout, readRecord: (at) => general.read(chunk, at) };
    }
  });
}

/** A range's share of the records after the preamble. A file is split only if its bytes show quotes and delimiters. */
function recordsIn(
  text: TextFile,
  preamble: Buffer,
  delimiter: Buffer,
  start: number,
  end: number,
): { section: Section; endsFile: boolean } | undefined {
  const { file, encoding } = text;
  const isUnicode = encoding.name === "utf-8";
  if (!text.isSeekable || !(isUnicode || (isSingleByte(encoding.name) && delimiter.every((byte) => byte < 0x80)))) {
    return start === 0 ? { section: text.whole(preamble.length), endsFile: true } : undefined;
  }
  const floor = encoding.markLength + (isUnicode ? preamble.length : preamble.toString().length);
  const boundary = (offset: number): number => {
    const lineStart = offset <= floor ? floor : nextLineStart(file, encoding, offset, file.size);
    return lineStart >= file.size ? file.size : recordStartInFile(file, floor, lineStart, delimiter);
  };
  const [first, last] = [boundary(start), boundary(end)];
  return first < last ? { section: text.between(first, last), endsFile: last === file.size } : undefined;
}
