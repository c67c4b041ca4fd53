// Reads any one record, slowly. A fused loop hands over each record that is not plain.
import { RddcError } from "../../errors.js";
import type { Chunk } from "../text/chunks.js";
import type { MalformedRecords } from "../text/malformed.js";
import { MAX_SPANNING_BYTES } from "./boundaries.js";
import { CellProblem, toValue } from "./cells.js";
import type { Field, Layout } from "./layout.js";
import { isBlank, parseRecord, pastLineEnd, type CsvRecord } from "./syntax.js";

export class GeneralReader {
  constructor(
    private readonly layout: Layout,
    private readonly malformed: MalformedRecords,
    /** Whether the last chunk is the last of its file. */
    private readonly endsFile: boolean,
  ) {}

  /** Undefined for a record that is blank, or is skipped. */
  read(chunk: Chunk, start: number): object | undefined {
    const record = parseRecord(chunk.bytes, start, this.layout.delimiter);
    this.refuseRunaway(chunk, record);
    const row = isBlank(record) ? undefined : this.toRow(record);
    if (!(row instanceof CellProblem)) return row;
    if (row.isAmbiguous)
      throw new RddcError("ambiguous-csv", `${this.malformed.locate(chunk, start)}: ${row.description}.`);
    this.malformed.report(chunk, start, row.description);
    return undefined;
  }

  /** A stray quote swallows the lines after it, so skipping that record would lose them all as one. */
  private refuseRunaway(chunk: Chunk, { start, end, flaw }: CsvRecord): void {
    const isUnclosed = flaw === "unclosed quote";
    if (!isUnclosed && end - start <= MAX_SPANNING_BYTES) return;
    const spansLines = pastLineEnd(chunk.bytes, start) < end;
    if (!spansLines && (!isUnclosed || this.endsFile)) return;
    const problem =
      end - start > MAX_SPANNING_BYTES
        ? `a record that spans lines is longer than ${MAX_SPANNING_BYTES / 2 ** 20} MB`
        : "a quote is never closed";
    throw new RddcError(
      "malformed-record",
      `${this.malformed.locate(chunk, start)}: ${problem}. Look there for a stray quote, or a file that was cut short.`,
    );
  }

  private toRow({ cells, isQuoted, flaw }: CsvRecord): Record<string, unknown> | CellProblem {
    if (flaw === "unclosed quote") return new CellProblem("a quote is never closed");
    if (flaw) return new CellProblem('text follows a closing quote (a quote within a cell is written "")');
    const { width, fields } = this.layout;
    if (cells.length !== width) {
      const hint = width === 1 ? " (for a file of one column, set delimiter to a character that it lacks)" : "";
      return new CellProblem(`the record has ${cells.length} cells, not ${width}${hint}`);
    }
    const entries: [string, unknown][] = [];
    for (const field of fields) {
      const cell = field.isSpaced && !isQuoted[field.index] ? cells[field.index].replace(/^ /, "") : cells[field.index];
      const value = valueOf(field, cell);
      if (value instanceof CellProblem) {
        const shown = JSON.stringify(cell.length > 60 ? `${cell.slice(0, 60)}…` : cell);
        return new CellProblem(`${shown} in the column "${field.name}" ${value.description}`, value.isAmbiguous);
      }
      if (value !== undefined) entries.push([field.name, value]);
    }
    return Object.fromEntries(entries);
  }
}

function valueOf({ type, ifEmpty, parse }: Field, cell: string): unknown {
  const text = parse ? cell.trim() : cell;
  if (text === "" && ifEmpty !== "value") return ifEmpty === "null" ? null : undefined;
  if (!parse) return text;
  const parsed = text === "" ? new CellProblem(`is empty (the type "${type}?" allows that)`) : parse(text);
  return parsed instanceof CellProblem ? parsed : toValue(type, parsed);
}
