// Works out a file's delimiter, header and width. Where two readings are possible, it asks for an option.
import { RddcError } from "../../errors.js";
import type { CsvReaderSpec } from "../specs.js";
import type { Head } from "./head.js";
import { trimmedCells, type CsvRecord } from "./syntax.js";

const DELIMITERS: readonly string[] = [",", ";", "\t", "|"];
const SAMPLE_RECORDS = 32;

export interface Dialect {
  readonly delimiter: string;
  /** Of each column. One may be empty, or the same as another. */
  readonly names: readonly string[];
  /** Where the first row of data starts in the text. */
  readonly dataStart: number;
  /** Whether a space follows each delimiter, as it does in the header. */
  readonly isSpaced: boolean;
}

/** The first records, as they are with one delimiter. */
interface Reading {
  readonly delimiter: string;
  readonly records: readonly CsvRecord[];
  /** How many cells a record should have. */
  readonly width: number;
  /** The share of the records that do. */
  readonly fit: number;
}

/** Undefined for a file with no records. */
export function detectDialect(head: Head, spec: CsvReaderSpec): Dialect | undefined {
  const given = spec.delimiter ?? head.declaredDelimiter;
  const candidates = given ? [given] : spec.decimal === "," ? [...DELIMITERS.slice(1), ","] : DELIMITERS;
  const samples = candidates.map((delimiter) => ({ delimiter, records: head.records(delimiter, SAMPLE_RECORDS) }));
  if (samples.some(({ records }) => records.length === 0)) return undefined;
  const { header = true, schema } = spec;

  if (header !== true) {
    const readings = samples.map(({ delimiter, records }) =>
      reading(delimiter, records, header ? widthBelow(header.length, records) : usualWidth(records)),
    );
    const { delimiter, width } = choose(head, readings);
    const known = header ? [...header, ""] : Object.keys(schema ?? {});
    const names = Array.from(
      { length: header ? width : Math.max(width, known.length) },
      (_, index) => known[index] ?? defaultName(index),
    );
    return { delimiter, names, dataStart: head.start, isSpaced: false };
  }

  // A schema tells which record is the header, so whatever stands above it is a title.
  const matches = samples.flatMap(({ delimiter, records }) => {
    const index = schema ? records.findIndex((record) => holdsNames(record, Object.keys(schema))) : -1;
    return index < 0 ? [] : reading(delimiter, squared(records.slice(index)));
  });
  const firstMatch = Math.min(...matches.map(({ records }) => records[0].start));
  const readings =
    matches.length > 0
      ? matches.filter(({ records }) => records[0].start === firstMatch)
      : samples.map(({ delimiter, records }) => reading(delimiter, squared(records)));
  // A spreadsheet does not quote the commas in its only column, if semicolons are its delimiter.
  const isOneColumn = matches.length > 0 && matches.every(({ width }) => width === 1);
  const best = choose(head, isOneColumn ? readings.toSorted((a, b) => b.fit - a.fit) : readings);
  if (matches.length === 0) refuseTitle(head, best, readings);
  const [record] = best.records;
  if (record.flaw) {
    const message = `${head.path}, line ${head.lineOf(record)}: a quote in the header is out of place. Mend it, or set skipRows if the line is a title.`;
    throw new RddcError("malformed-record", message);
  }

  const bare = record.cells.filter((_, index) => index > 0 && record.isQuoted[index] === false);
  const isSpaced = bare.length > 0 && bare.every((cell) => cell.startsWith(" "));
  return { delimiter: best.delimiter, names: trimmedCells(record), dataStart: record.end, isSpaced };
}

/** As Spark names a column that has no name. */
export function defaultName(index: number): string {
  return `_c${index}`;
}

export function foldName(name: string): string {
  return name.trim().normalize().toLowerCase();
}

function holdsNames(record: CsvRecord, names: readonly string[]): boolean {
  const cells = new Set(record.cells.map(foldName));
  return names.every((name) => cells.has(foldName(name)));
}

function widthOf(record: CsvRecord): number {
  return record.flaw ? 0 : record.cells.length;
}

function usualWidth(records: readonly CsvRecord[]): number {
  const widths = records.map(widthOf);
  const count = (width: number): number => widths.filter((other) => other === width).length;
  return widths.reduce((usual, width) => (count(width) > count(usual) ? width : usual)) || 1;
}

/** Some programs end each row with a delimiter, which makes one more cell than there are names. */
function widthBelow(names: number, rows: readonly CsvRecord[]): number {
  const isTerminated = (row: CsvRecord): boolean => widthOf(row) === names + 1 && row.cells[names] === "";
  const hasRowsThatFit = rows.some((row) => widthOf(row) === names);
  return names > 1 && !hasRowsThatFit && rows.filter(isTerminated).length > rows.length / 2 ? names + 1 : names;
}

/** Makes the header as wide as its rows, where the two differ only by a delimiter at the end of the line. */
function squared(records: readonly CsvRecord[]): readonly CsvRecord[] {
  const [header, ...rows] = records;
  if (header.flaw || rows.length === 0) return records;
  const { cells } = header;
  const hasSpareName = cells.length > 2 && cells.at(-1) === "" && usualWidth(rows) === cells.length - 1;
  const length = hasSpareName ? cells.length - 1 : widthBelow(cells.length, rows);
  return [{ ...header, cells: Array.from({ length }, (_, index) => cells[index] ?? "") }, ...rows];
}

function reading(delimiter: string, records: readonly CsvRecord[], width: number = widthOf(records[0])): Reading {
  return {
    delimiter,
    records,
    width,
    fit: records.filter((record) => widthOf(record) === width).length / records.length,
  };
}

/** The delimiter that splits the most records evenly; or the first, where none splits them. */
function choose(head: Head, readings: readonly Reading[]): Reading {
  const [best, rival] = readings.filter(({ width }) => width > 1).sort((a, b) => b.fit - a.fit);
  if (!best) return readings.find(({ width }) => width === 1) ?? readings[0];
  if (best.fit > 0 && rival?.fit === best.fit) {
    const both = [best, rival].map(({ delimiter }) => JSON.stringify(delimiter)).join(" and ");
    throw new RddcError("ambiguous-csv", `${head.path}: both ${both} split its rows evenly. Set the delimiter option.`);
  }
  return best;
}

/** Without a schema to go by, a first line that does not head the table below it may be a title, or a mistake. */
function refuseTitle(head: Head, best: Reading, readings: readonly Reading[]): void {
  const filled = (record: CsvRecord): number => trimmedCells(record).filter((cell) => cell !== "").length;
  for (const { delimiter, records } of best.width > 1 && best.fit > 0.5 ? [best] : readings) {
    // Under a line of one cell, a table shows even through a footer and some malformed rows.
    const [first] = records;
    const wide = filled(first) === 1 ? records.slice(1).filter((record) => widthOf(record) > 1) : [];
    const width = wide.length > 0 ? usualWidth(wide) : widthOf(records[records.length - 1]);
    const fullest = Math.max(...records.map(filled));
    const top = records.findIndex((record) => widthOf(record) === width && filled(record) > Math.max(1, fullest / 2));
    const table = records.slice(top);
    const fitting = table.filter((record) => widthOf(record) === width).length;
    const isTable = fitting >= 2 && (wide.length > 0 ? fitting > table.length / 2 : fitting === table.length);
    if (top <= 0 || !isTable) continue;
    // A spreadsheet pads a title with empty cells; but an index column, as pandas writes it, has no name either.
    if (widthOf(first) === width && (first.cells[0] === "" || filled(table[0]) < fullest)) continue;
    throw new RddcError(
      "ambiguous-csv",
      `${head.path}, line ${head.lineOf(table[0])}: a table of ${width} columns, split by ${JSON.stringify(delimiter)}, starts here, and line ${head.lineOf(first)} does not fit it as a header. If that is a title, set skipRows: ${head.rowsBefore(table[0])}; if not, set the delimiter option, or skip it and name every column with the header option.`,
    );
  }
}
