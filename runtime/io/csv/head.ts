// The start of a file, from which every task works out the same dialect.
import { take } from "../byte-source.js";
import { MAX_LINE_BYTES } from "../text/chunks.js";
import { countLineEnds, endOfLastLine } from "../text/line-ends.js";
import type { Section } from "../text/text-file.js";
import { isBlank, parseRecord, pastLineEnd, type CsvRecord } from "./syntax.js";

const HEAD_BYTES = 256 * 2 ** 10;
/** The head grows until it holds this many lines, or the whole file. */
const MIN_LINES = 8;
const SEPARATOR_LINE = /^("?)sep=([^"\r\n])\1[,;\t|]*[\r\n]/i;

export class Head {
  readonly path: string;
  /** Whole lines. */
  readonly bytes: Buffer;
  /** What a spreadsheet's "sep=" line names. */
  readonly declaredDelimiter: string | undefined;
  /** Past that line, and the rows to skip. */
  readonly start: number;
  private readonly isWholeFile: boolean;
  /** Where `skipRows` counts from. */
  private readonly firstRow: number;

  constructor(section: Section, skipRows: number) {
    this.path = section.path;
    for (let size = HEAD_BYTES; ; size *= 4) {
      const bytes = take(section.open(), size);
      this.isWholeFile = bytes.length < size;
      this.bytes = this.isWholeFile
        ? Buffer.concat([bytes, Buffer.from("\n")])
        : bytes.subarray(0, endOfLastLine(bytes));
      if (this.isWholeFile || size >= MAX_LINE_BYTES || this.skipLines(0, skipRows + MIN_LINES) < this.bytes.length)
        break;
    }
    this.declaredDelimiter = SEPARATOR_LINE.exec(this.bytes.toString("utf8", 0, 1024))?.[2];
    this.firstRow = this.skipLines(0, this.declaredDelimiter ? 1 : 0);
    this.start = this.skipLines(this.firstRow, skipRows);
  }

  /** Up to `limit` records that are not blank. */
  records(delimiter: string, limit: number, start: number = this.start): CsvRecord[] {
    const delimiterBytes = Buffer.from(delimiter);
    const records: CsvRecord[] = [];
    for (let at = start; at < this.bytes.length && records.length < limit;) {
      const record = parseRecord(this.bytes, at, delimiterBytes);
      const isCutOff = record.flaw === "unclosed quote" && !this.isWholeFile && records.length > 0;
      if (!isBlank(record) && !isCutOff) records.push(record);
      at = record.end;
    }
    return records;
  }

  lineOf(record: CsvRecord): number {
    return 1 + countLineEnds([this.bytes.subarray(0, record.start)]);
  }

  /** The value of `skipRows` that makes a record the first. */
  rowsBefore(record: CsvRecord): number {
    return countLineEnds([this.bytes.subarray(this.firstRow, record.start)]);
  }

  private skipLines(start: number, count: number): number {
    let at = start;
    for (let left = count; left > 0 && at < this.bytes.length; left--) at = pastLineEnd(this.bytes, at);
    return at;
  }
}
