// Whole rows from a chunk, for consumers that are not fused with the scanner.
import { isAscii } from "node:buffer";
import { propertyKey } from "../format.js";
import type { RecordOutcome } from "./general.js";
import type { Layout } from "./layout.js";
import { canScan, SCANNER_HELPERS, scannerCode, valueCode } from "./scanner.js";

/** `readGeneral` reads the record that starts at a position. */
export type RowReader = (bytes: Buffer, readGeneral: (start: number) => RecordOutcome) => unknown[];

export function compileRowReader(layout: Layout): RowReader {
  const text = (start: string, end: string): string =>
    `(ascii ? ascii.slice(${start}, ${end}) : bytes.toString("utf8", ${start}, ${end}))`;
  const properties = layout.fields.flatMap((field, position) =>
    field.ifEmpty === "omit" ? [] : `${propertyKey(field.name)}: ${valueCode(field, position, text)}`,
  );
  const plain = [...scannerCode(layout, "break plain;"), `rows.push({ ${properties.join(", ")} });`, "continue;"];
  const code = `
    return function readRows(bytes, readGeneral) {
      const ascii = isAscii(bytes) && bytes.toString("latin1");
      const rows = [];
      for (let at = 0; at < bytes.length; ) {
        const recordStart = at;
        plain: {
          ${canScan(layout) ? plain.join("\n") : ""}
        }
        const { row, end } = readGeneral(recordStart);
        if (row) rows.push(row);
        at = end;
      }
      return rows;
    };`;
  const scope = { ...SCANNER_HELPERS, isAscii, fields: layout.fields };
  return new Function(...Object.keys(scope), code)(...Object.values(scope)) as RowReader;
}
