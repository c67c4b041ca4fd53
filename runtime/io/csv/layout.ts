// Matches a file's columns to the properties of a row.
import { RddcError } from "../../errors.js";
import type { ColumnType, CsvReaderSpec, Schema } from "../specs.js";
import { cellParser, type CellParser } from "./cells.js";
import { inferDateOrder, type DateOrder } from "./dates.js";
import { defaultName, foldName, type Dialect } from "./dialect.js";
import type { Head } from "./head.js";
import { inferDecimalMark, type DecimalMark } from "./numbers.js";

/** How many rows are asked for the decimal mark. The order of dates is rarely needed, and then all the head is asked. */
const DECIMAL_SAMPLE_ROWS = 200;
const POINT_OR_THOUSANDS = /^[-+]?\d+\.\d{3}$/;

export interface Field {
  readonly name: string;
  /** Which cell of a record it is. */
  readonly index: number;
  readonly type: ColumnType;
  /** What an empty cell gives: the error or the empty string of its type; null; or no property at all. */
  readonly ifEmpty: "value" | "null" | "omit";
  /** For strings: whether a space before an unquoted cell belongs to the delimiter. */
  readonly isSpaced?: boolean;
  /** For numbers: the decimal mark, where it is settled or presumed. */
  readonly decimal?: DecimalMark;
  /** For every type but string. */
  readonly parse?: CellParser;
}

export interface Layout {
  readonly delimiter: Buffer;
  /** How many cells a record has. */
  readonly width: number;
  /** In the order of a row's properties. */
  readonly fields: readonly Field[];
}

export function layOut(head: Head, dialect: Dialect, spec: CsvReaderSpec): Layout {
  const fields = spec.schema ? typedFields(head, dialect, spec, spec.schema) : textFields(dialect.names);
  return {
    delimiter: Buffer.from(dialect.delimiter),
    width: dialect.names.length,
    fields: fields.map((field) => ({
      ...field,
      isSpaced: dialect.isSpaced && field.index > 0 && field.type === "string",
    })),
  };
}

/** No cell is lost: a repeated name gets a suffix, and a column with no name appears in the rows where it has a value. */
function textFields(names: readonly string[]): Field[] {
  const written = new Set(names);
  const taken = new Set<string>();
  return names.map((given, index) => {
    const base = given || defaultName(index);
    let name = base;
    for (let suffix = 1; taken.has(name) || (name !== given && written.has(name)); suffix++) name = `${base}_${suffix}`;
    taken.add(name);
    return { name, index, type: "string", ifEmpty: given ? "value" : "omit" };
  });
}

function typedFields(head: Head, dialect: Dialect, spec: CsvReaderSpec, schema: Schema): Field[] {
  const fields = Object.entries(schema).map(([name, declared]) => ({
    name,
    index: findColumn(head.path, dialect.names, name),
    type: declared.replace("?", "") as ColumnType,
    ifEmpty: declared.endsWith("?") ? ("null" as const) : ("value" as const),
  }));
  const sample = (limit: number): ((field: Pick<Field, "index">) => string[]) => {
    const records = head.records(dialect.delimiter, limit, dialect.dataStart);
    const rows = records.filter(({ cells, flaw }) => !flaw && cells.length === dialect.names.length);
    return ({ index }) => rows.map(({ cells }) => cells[index].trim());
  };
  const numeric = fields.filter(({ type }) => type === "number" || type === "bigint");
  const firstCells = sample(numeric.length > 0 && !spec.decimal ? DECIMAL_SAMPLE_ROWS : 0);
  const decimalOfFile = spec.decimal ?? inferDecimalMark(numeric.flatMap(firstCells));
  const isInDoubt = !decimalOfFile && numeric.flatMap(firstCells).some((cell) => POINT_OR_THOUSANDS.test(cell));
  // A column that the schema leaves out may not hold numbers at all, so it can raise doubt but not settle it.
  const hasCommasElsewhere =
    isInDoubt && dialect.names.some((_, index) => inferDecimalMark(firstCells({ index })) === ",");
  const presumesPoint = dialect.delimiter !== ";" && !hasCommasElsewhere;
  const hasPresumed = presumesPoint && isInDoubt;

  return fields.map((field) => {
    if (field.type === "string") return field;
    const decimal = (numeric.includes(field) && inferDecimalMark(firstCells(field))) || decimalOfFile;
    let order: { value: DateOrder | undefined } | undefined;
    const dateOrder = (): DateOrder | undefined => spec.dateOrder ?? (order ??= { value: inferOrder(field) }).value;
    const parse = cellParser(field.type, { decimal, presumesPoint, hasPresumed, dateOrder });
    return { ...field, decimal: decimal ?? (presumesPoint ? "." : undefined), parse };
  });

  /** A column speaks for itself if it can; else all the dates of the file do. */
  function inferOrder(field: Field): DateOrder | undefined {
    const cellsOf = sample(Infinity);
    return (
      inferDateOrder(cellsOf(field)) ?? inferDateOrder(fields.filter(({ type }) => type === "date").flatMap(cellsOf))
    );
  }
}

function findColumn(path: string, names: readonly string[], wanted: string): number {
  const matching = (isMatch: (name: string) => boolean): number[] =>
    [...names.keys()].filter((index) => isMatch(names[index]));
  const exact = matching((name) => name === wanted);
  const found = exact.length > 0 ? exact : matching((name) => foldName(name) === foldName(wanted));
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    const message = `${path} has ${found.length} columns named "${wanted}". Name the columns with the header option, and set skipRows: 1.`;
    throw new RddcError("ambiguous-csv", message);
  }
  const shown = names.slice(0, 50).map((name) => JSON.stringify(name.slice(0, 60)));
  const advice = "Mend the schema; or, if that is not the header, set header, skipRows, delimiter or encoding.";
  throw new RddcError(
    "missing-column",
    `${path} has no column "${wanted}". Its columns are ${shown.join(", ")}. ${advice}`,
  );
}
