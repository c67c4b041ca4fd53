// The grammar of a record: RFC 4180, and two liberties that real files take. A quote that does not start a cell is an
// ordinary character, and spaces may stand around a quoted cell.
import { CR, LF } from "../text/line-ends.js";

export const QUOTE = 0x22;
export const SPACE = 0x20;

export interface CsvRecord {
  readonly cells: readonly string[];
  readonly isQuoted: readonly boolean[];
  readonly start: number;
  /** Past its line end. */
  readonly end: number;
  readonly flaw?: "unclosed quote" | "text after quote";
}

/** `bytes` end with a line end. */
export function parseRecord(bytes: Buffer, start: number, delimiter: Buffer): CsvRecord {
  const cells: string[] = [];
  const isQuoted: boolean[] = [];
  let flaw: CsvRecord["flaw"];
  for (let at = start; ; at += delimiter.length) {
    const opening = delimiter[0] === SPACE ? at : skipSpaces(bytes, at);
    isQuoted.push(bytes[opening] === QUOTE);
    if (bytes[opening] === QUOTE) {
      let closing = bytes.indexOf(QUOTE, opening + 1);
      while (closing >= 0 && bytes[closing + 1] === QUOTE) closing = bytes.indexOf(QUOTE, closing + 2);
      if (closing < 0) return { cells, isQuoted, start, end: bytes.length, flaw: "unclosed quote" };
      cells.push(bytes.toString("utf8", opening + 1, closing).replaceAll('""', '"'));
      at = endOfCell(bytes, closing + 1, delimiter);
      if (skipSpaces(bytes, closing + 1) < at) flaw = "text after quote";
    } else {
      const end = endOfCell(bytes, at, delimiter);
      cells.push(bytes.toString("utf8", at, end));
      at = end;
    }
    if (bytes[at] === LF || bytes[at] === CR) return { cells, isQuoted, start, end: pastLineEnd(bytes, at), flaw };
  }
}

/** A blank line, or a row of empty cells. */
export function isBlank({ cells, isQuoted, flaw }: CsvRecord): boolean {
  return !flaw && cells.every((cell, index) => (isQuoted[index] ? cell === "" : /^[ \t]*$/.test(cell)));
}

/** Quotes protect the spaces in them. */
export function trimmedCells({ cells, isQuoted }: CsvRecord): string[] {
  return cells.map((cell, index) => (isQuoted[index] ? cell : cell.trim()));
}

export function skipSpaces(bytes: Buffer, start: number): number {
  let at = start;
  while (bytes[at] === SPACE) at++;
  return at;
}

/** Where the next line starts. */
export function pastLineEnd(bytes: Buffer, start: number): number {
  let at = start;
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  return Math.min(at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1), bytes.length);
}

function endOfCell(bytes: Buffer, start: number, delimiter: Buffer): number {
  for (let at = start; ; at++) {
    const byte = bytes[at];
    if (byte === LF || byte === CR) return at;
    if (
      byte === delimiter[0] &&
      (delimiter.length === 1 || delimiter.equals(bytes.subarray(at, at + delimiter.length)))
    )
      return at;
  }
}
