// Generates the code that reads one plain record of a layout: it finds the cells, and checks and parses the typed ones,
// but makes no string. It gives up on anything else (a blank row, an escaped quote, a line break in a cell, a fault).
import type { ColumnType } from "../specs.js";
import type { Field, Layout } from "./layout.js";
import { plainBoolean, plainDate, plainNumber } from "./plain-cells.js";
import { QUOTE, skipSpaces, SPACE } from "./syntax.js";

/** A scanner for more would be too long for the engine to optimise. */
const MAX_WIDTH = 1000;

/** What the generated code calls, by these names. */
export const SCANNER_HELPERS = { plainBoolean, plainDate, plainNumber, skipSpaces };

export function canScan({ delimiter, width }: Layout): boolean {
  return delimiter.length === 1 && width <= MAX_WIDTH;
}

/**
 * Statements that read the record at `at` in `bytes`, and leave `at` on the next one; or else run `giveUp`. They set
 * the variables that `cellBounds` and `valueCode` name, and use the layout's `fields`.
 */
export function scannerCode({ delimiter: [delimiter], width, fields }: Layout, giveUp: string): string[] {
  // A row whose cells are all empty fails to parse, unless the schema admits that.
  const mayBeBlank = fields.every((field) => field.type === "string" || field.ifEmpty === "null");
  const lines = [mayBeBlank ? "let byte, isFilled = false;" : "let byte;"];
  for (let index = 0; index < width; index++) {
    const { start, end } = cellBounds(index);
    lines.push(
      `let ${start} = at, ${end};`,
      `if ((byte = bytes[at]) === ${QUOTE}) {`,
      `  ${start} = ++at;`,
      `  while ((byte = bytes[at]) !== ${QUOTE} && (byte > 13 || (byte !== 10 && byte !== 13))) at++;`,
      `  if (byte !== ${QUOTE}) ${giveUp}`,
      `  ${end} = at++;`,
      `  byte = bytes[at];`,
      `} else {`,
      `  if (byte === ${SPACE} && bytes[skipSpaces(bytes, at)] === ${QUOTE}) ${giveUp}`,
      `  while (byte !== ${delimiter} && (byte > 13 || (byte !== 10 && byte !== 13))) byte = bytes[++at];`,
      `  ${end} = at;`,
      `}`,
    );
    if (mayBeBlank)
      lines.push(`isFilled ||= ${end} > ${start} && bytes[${start}] > ${SPACE} && bytes[${start}] < 0xc2;`);
    if (index + 1 < width) lines.push(`if (byte !== ${delimiter}) ${giveUp}`, "at++;");
  }
  lines.push(`if (byte === 13) at += bytes[at + 1] === 10 ? 2 : 1;`, `else if (byte === 10) at++;`, `else ${giveUp}`);
  if (mayBeBlank) lines.push(`if (!isFilled) ${giveUp}`);
  return lines.concat(fields.flatMap((field, position) => parsingCode(field, position, giveUp)));
}

export function cellBounds(index: number): { start: string; end: string } {
  return { start: `start${index}`, end: `end${index}` };
}

/** An expression for the value of the field at `position`, if its cell is not null. `text` makes one for a string. */
export function valueCode(field: Field, position: number, text: (start: string, end: string) => string): string {
  const { start, end } = cellBounds(field.index);
  const parsed = `parsed${position}`;
  const values: Record<ColumnType, () => string> = {
    string: () => text(start, end),
    number: () => parsed,
    bigint: () => `BigInt(${parsed})`,
    boolean: () => `(${parsed} === 1)`,
    date: () => `new Date(${parsed})`,
  };
  const value = values[field.type]();
  return field.ifEmpty === "null" ? `(${start} === ${end} ? null : ${value})` : value;
}

function parsingCode(field: Field, position: number, giveUp: string): string[] {
  const { start, end } = cellBounds(field.index);
  if (field.type === "string") return field.ifEmpty === "omit" ? [`if (${end} > ${start}) ${giveUp}`] : [];
  const parsed = `parsed${position}`;
  const cell = `bytes, ${start}, ${end}`;
  const shortCut = {
    number: `plainNumber(${cell}, ${field.decimal?.charCodeAt(0) ?? -1})`,
    bigint: `plainNumber(${cell}, -1)`,
    boolean: `plainBoolean(${cell})`,
    date: `plainDate(${cell})`,
  }[field.type];
  return [
    `let ${parsed} = ${field.ifEmpty === "null" ? `${start} === ${end} ? 0 : ` : ""}${shortCut};`,
    `if (${parsed} !== ${parsed}) {`,
    `  const general = fields[${position}].parse(bytes.toString("utf8", ${start}, ${end}).trim());`,
    `  if (typeof general === "object") ${giveUp}`,
    `  ${parsed} = general;`,
    `}`,
  ];
}
