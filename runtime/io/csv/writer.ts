import { unwritableValue, type RecordWriter, type WriterContext } from "../format.js";
import { toJson } from "../json/stringify.js";
import type { CsvFormat } from "../specs.js";
import { LineWriter } from "../text/writer.js";

/** What a spreadsheet takes for the start of a formula, even after white space. */
const FORMULA = /^(?:\s*[=+\-@]|[\t\r])/;
const NEEDS_QUOTES = /["\r\n]|^\s|\s$/;
/** In a first line or an only column, these would mislead the detection of the delimiter. */
const MISLEADING = /[,;\t|]|^sep=/i;

/** The first row of a part decides its columns. Only objects have names for them, so only they get a header unasked. */
export function csvWriter(
  { delimiter = ",", header, escapeFormulas = true }: CsvFormat,
  context: WriterContext,
): RecordWriter {
  const touchesDelimiter = new RegExp(
    `[${[...delimiter].map((c) => `\\u{${c.codePointAt(0)!.toString(16)}}`).join("")}]`,
    "u",
  );
  const mayBeInNumber = touchesDelimiter.test("0123456789.+-eNaInfinity");
  let columns: ReadonlySet<string> | undefined;
  let isNamed = false;

  function toLine(values: readonly unknown[], isFirst: boolean = false): string {
    const cells = values.map((value) => {
      if (typeof value === "number" && !mayBeInNumber) return textOf(value);
      const text = typeof value === "string" && escapeFormulas && FORMULA.test(value) ? `'${value}` : textOf(value);
      const isQuoted =
        NEEDS_QUOTES.test(text) ||
        touchesDelimiter.test(text) ||
        ((isFirst || values.length === 1) && MISLEADING.test(text));
      return isQuoted ? `"${text.replaceAll('"', '""')}"` : text;
    });
    return cells.join(delimiter) || '""';
  }

  function valuesOf(row: unknown, names: ReadonlySet<string>): readonly unknown[] {
    if (isRecord(row) !== isNamed) throw unwritableValue(row, "the rows of a CSV file are all objects, or all arrays");
    if (!isRecord(row)) return Array.isArray(row) ? [...(row as unknown[])] : [row];
    const extra = Object.keys(row).find((name) => !names.has(name));
    if (extra === undefined) return [...names].map((name) => (Object.hasOwn(row, name) ? row[name] : undefined));
    throw unwritableValue(
      row,
      `the part's first row has no "${extra}", so there is no such column. Give every row the same properties`,
    );
  }

  return new LineWriter(context, (row) => {
    if (columns) return toLine(valuesOf(row, columns));
    isNamed = isRecord(row);
    columns = new Set(isRecord(row) ? Object.keys(row) : [row].flat().map((_, index) => `_c${index}`));
    const values = valuesOf(row, columns);
    return (header ?? isNamed) ? `${toLine([...columns], true)}\n${toLine(values)}` : toLine(values, true);
  });
}

function isRecord(row: unknown): row is Record<string, unknown> {
  return Object.prototype.toString.call(row) === "[object Object]";
}

function textOf(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (value instanceof Date) return value.toJSON() ?? "";
  if (typeof value === "object") return toJson(value);
  return Object.is(value, -0) ? "-0" : String(value);
}
