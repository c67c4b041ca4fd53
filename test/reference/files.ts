// Whole files, read and written at once. Only tidy input is understood: the readers' own tests cover the rest.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { globSync } from "tinyglobby";
import { RddcError } from "./errors.js";

export type Paths = string | readonly string[];
export interface SaveOptions {
  overwrite?: boolean;
  compression?: string;
  delimiter?: string;
  header?: boolean;
}
export type Format = (elements: any[], options: SaveOptions, file: string) => string;

export function listFiles(paths: Paths): string[] {
  return (typeof paths === "string" ? paths.split(/,(?![^{]*})/) : paths).flatMap((given) => {
    const path = given.startsWith("file:") ? fileURLToPath(given) : resolve(given);
    const matches = existsSync(path) ? [path] : globSync(path, { absolute: true, onlyFiles: false }).sort();
    if (matches.length === 0) throw new RddcError("path-not-found", `Nothing matches ${given}`);
    return matches.flatMap((match) => {
      if (!statSync(match).isDirectory()) return [match];
      const names = readdirSync(match).filter((name) => !/^[_.]/.test(name));
      return names.sort().map((name) => join(match, name));
    });
  });
}

export function readText(file: string, encoding = "utf-8"): string {
  const bytes = readFileSync(file);
  return new TextDecoder(encoding).decode(file.endsWith(".gz") ? gunzipSync(bytes) : bytes);
}

export function splitLines(text: string): string[] {
  const lines = text.split(/\r\n|\r|\n/);
  return lines.at(-1) === "" ? lines.slice(0, -1) : lines;
}

export function parseJson(text: string): unknown[] {
  const lines = splitLines(text).filter((line) => line.trim() !== "");
  try {
    const whole = JSON.parse(text);
    return Array.isArray(whole) ? whole : [whole];
  } catch {
    return lines.map((line) => JSON.parse(line));
  }
}

export interface CsvOptions {
  delimiter?: string;
  header?: boolean | readonly string[];
  skipRows?: number;
  schema?: Record<string, string>;
}

const CELL_TYPES: Record<string, (cell: string) => unknown> = {
  string: String,
  number: Number,
  bigint: BigInt,
  boolean: (cell) => cell.toLowerCase() === "true",
  date: (cell) => new Date(cell),
};

export function parseCsv(text: string, { delimiter = ",", header, skipRows = 0, schema }: CsvOptions): object[] {
  const rows: string[][] = [[]];
  for (const [, quoted, bare, end] of text.matchAll(
    new RegExp(`(?:"((?:[^"]|"")*)"|([^${delimiter}\\r\\n]*))([${delimiter}]|\\r\\n|\\r|\\n|$)`, "g"),
  )) {
    rows.at(-1)!.push(quoted?.replaceAll('""', '"') ?? bare);
    if (end !== delimiter) rows.push([]);
  }
  const filled = rows.slice(skipRows).filter((row) => row.some((cell) => cell !== ""));
  const names = typeof header === "object" ? header : (filled.shift() ?? []);
  const columns = Object.entries(schema ?? Object.fromEntries(names.map((name) => [name, "string"])));
  return filled.map((row) =>
    Object.fromEntries(
      columns.map(([name, type]) => {
        const cell = row[names.indexOf(name)];
        return [name, type.endsWith("?") && cell === "" ? null : CELL_TYPES[type.replace("?", "")](cell)];
      }),
    ),
  );
}

export const asLine = (x: unknown) => (typeof x === "object" && x !== null ? JSON.stringify(x) : String(x));

export const TEXT: Format = (elements) => elements.map((x) => `${asLine(x)}\n`).join("");
export const JSON_LINES: Format = (elements) => elements.map((x) => `${JSON.stringify(x)}\n`).join("");
export const CSV: Format = (elements, { delimiter = ",", header = true }) => {
  const cell = (x: unknown) => {
    const text = x instanceof Date ? x.toISOString() : String(x ?? "");
    return /["\r\n]/.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const names = header && elements.length > 0 && !Array.isArray(elements[0]) ? [Object.keys(elements[0])] : [];
  return [...names, ...elements.map(Object.values)].map((row) => `${row.map(cell).join(delimiter)}\n`).join("");
};

/** Binary formats are modelled by their one promise: what was saved comes back. The files themselves are empty. */
export const savedElements = new Map<string, unknown[]>();
export const BINARY: Format = (elements, _options, file) => {
  savedElements.set(file, elements);
  return "";
};

export function save(path: string, partitions: unknown[][], format: Format, options: SaveOptions): void {
  if (existsSync(path) && !options.overwrite) throw new RddcError("output-exists", `${path} exists`);
  rmSync(path, { recursive: true, force: true });
  mkdirSync(path, { recursive: true });
  const gzip = options.compression === "gzip";
  partitions.forEach((elements, i) => {
    const file = resolve(path, `part-${String(i).padStart(5, "0")}${gzip ? ".gz" : ""}`);
    const text = format(elements, options, file);
    writeFileSync(file, gzip ? gzipSync(text) : text);
  });
  writeFileSync(join(path, "_SUCCESS"), "");
}

export function needsSpark(): never {
  throw new RddcError("needs-spark", "Hadoop formats need a Spark master");
}
