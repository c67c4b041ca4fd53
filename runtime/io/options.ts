// Types do not protect JavaScript callers, so options are checked on the driver before any task runs.
import { inspect } from "node:util";
import { RddcError } from "../errors.js";
import type { ReaderSpec, SaveSpec, Schema } from "./specs.js";
import { encodingOfLabel } from "./text/encoding.js";

const COLUMN_TYPE = /^(string|number|bigint|boolean|date)\??$/;

export function checkReaderSpec(spec: ReaderSpec): void {
  if ("encoding" in spec) {
    check("encoding", spec.encoding, 'a WHATWG label such as "windows-1252"', (label) => !!encodingOfLabel(label));
  }
  if ("onMalformed" in spec) checkChoice("onMalformed", spec.onMalformed, ["fail", "skip"]);
  if (spec.format === "parquet") check("columns", spec.columns, "a list of distinct names", isListOfNames);
  if (spec.format !== "csv") return;
  checkSchema(spec.schema);
  checkDelimiter(spec.delimiter);
  checkChoice("decimal", spec.decimal, [".", ","]);
  checkChoice("dateOrder", spec.dateOrder, ["ymd", "dmy", "mdy"]);
  check("skipRows", spec.skipRows, "a whole number, 0 or more", (rows) => Number.isSafeInteger(rows) && rows >= 0);
  check(
    "header",
    spec.header,
    "true, false or a list of distinct names",
    (header) => typeof header === "boolean" || (isListOfNames(header) && header.length > 0),
  );
}

export function checkSaveSpec(spec: SaveSpec): void {
  const compressions = spec.format === "parquet" ? ["gzip", "snappy", "zstd"] : ["gzip", "bzip2", "snappy", "zstd"];
  checkChoice("compression", spec.compression, compressions);
  checkChoice("overwrite", spec.overwrite, [true, false]);
  if (spec.format === "parquet") checkSchema(spec.schema);
  if (spec.format !== "csv") return;
  checkDelimiter(spec.delimiter);
  checkChoice("header", spec.header, [true, false]);
  checkChoice("escapeFormulas", spec.escapeFormulas, [true, false]);
}

function checkSchema(schema: Schema | undefined): void {
  check(
    "schema",
    schema,
    "an object with a type for each column",
    (value) => typeof value === "object" && value !== null && !Array.isArray(value) && Object.keys(value).length > 0,
  );
  for (const [name, type] of Object.entries(schema ?? {})) {
    const expected = '"string", "number", "bigint", "boolean" or "date", with "?" if it may be empty';
    check(`schema.${name}`, type ?? null, expected, (value) => typeof value === "string" && COLUMN_TYPE.test(value));
  }
}

function checkDelimiter(delimiter: string | undefined): void {
  const expected = "one or more characters, other than quotes and line breaks";
  check("delimiter", delimiter, expected, (value) => typeof value === "string" && /^[^"\r\n]+$/.test(value));
}

function isListOfNames(value: unknown): boolean {
  return (
    Array.isArray(value) && value.every((name) => typeof name === "string") && new Set(value).size === value.length
  );
}

function checkChoice(option: string, value: unknown, choices: readonly unknown[]): void {
  const expected = `one of ${choices.map((choice) => JSON.stringify(choice)).join(", ")}`;
  check(option, value, expected, () => choices.includes(value));
}

function check<T>(option: string, value: T | undefined, expected: string, isValid: (value: T) => boolean): void {
  if (value === undefined || isValid(value)) return;
  throw new RddcError("invalid-option", `The option ${option} must be ${expected}, not ${inspect(value)}.`);
}
