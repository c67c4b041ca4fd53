// Rows of a CSV file. Every typed cell of a row is checked, so a malformed one is found whether or not it is used; but
// only the cells that are used become values. A record that is not plain is read, or refused, by the general reader.
import type { Field, Layout } from "../../io/csv/layout.js";
import { QUOTE } from "../../io/csv/syntax.js";
import { CR } from "../../io/text/line-ends.js";
import { call } from "../code/syntax.js";
import type { Emitter } from "../emitter.js";
import { callSupport, real } from "../materialise.js";
import { CellIndex } from "../support/cell-index.js";
import { booleanCell, dateCell, isPlainInteger, numberCell } from "../support/parse-cell.js";
import { Utf8Buffer } from "../support/utf8-buffer.js";
import type { Source } from "../types.js";
import { code, type Text, type Value } from "../values.js";

/** The names, in the loop, of what a row is read from. */
interface Place {
  readonly text: string;
  readonly bytes: string;
  readonly marks: string;
  /** The mark before the row. */
  readonly previous: string;
}

export function csvSource({ width, fields }: Layout): Source {
  return {
    key: `csv ${width} ${JSON.stringify(fields)}`,
    emit(out, { fast, general }, meter) {
      const hold = (expression: string, hint: string): string => out.declare("unknown", expression, hint).source;
      const index = out.import(new CellIndex(), "index");
      const bytes = hold("batch.bytes", "bytes");
      const text = hold(`new ${out.import(Utf8Buffer, "Utf8Buffer")}(${bytes})`, "text");
      const count = hold(`${index}.scan(${bytes}, batch.layout)`, "recordCount");
      const marks = hold(`${index}.marks`, "marks");
      const recordEnds = hold(`${index}.recordEnds`, "recordEnds");
      const specs = fields.map(({ name, parse }, at) =>
        parse && out.optimizing ? hold(`batch.layout.fields[${at}]`, `${name}Field`) : "",
      );
      out.line(`${out.import(meter, "meter")}.rowsRead += ${count};`);

      const [row, previous] = ["row", "previous"].map((hint) => out.names.local(hint));
      const place = { text, bytes, marks, previous };
      const header = `for (let ${row} = 0, ${previous} = 0; ${row} < ${count}; ${previous} = ${recordEnds}[${row}++])`;
      out.loop("rows", header, (label) => {
        const next = (): void => out.jump("continue", label);
        const readGenerally = (): void => {
          const record = out.declare("unknown", `batch.readRecord(${marks}[${previous}] + 1)`, "record");
          out.branch(`${record.source} === undefined`, next, () => general(record, next));
        };
        const readPlainly = (): void => {
          out.guard(`${recordEnds}[${row}] - ${previous} === ${width}`);
          // A blank row fails the check of any other kind of cell.
          if (fields.every(({ type, ifEmpty }) => type === "string" || ifEmpty === "null")) {
            out.guard(call(`${index}.isFilled`, bytes, previous, `${previous} + ${width}`));
          }
          const cells = fields.map((field, at) =>
            cellValue(out, field, cellText(out, place, field, width), place, specs[at]),
          );
          // As an object orders them: names that are whole numbers come first.
          const entries = Object.entries(Object.fromEntries(fields.map(({ name }, at) => [name, cells[at]])));
          const present = entries.filter((entry): entry is [string, Value] => entry[1] !== undefined);
          const record = out.create(
            { kind: "record", names: present.map(([name]) => name), items: present.map(([, value]) => value) },
            "record",
          );
          // A step whose own guard fails can start again from these values, without reading the record again.
          out.state.fallback = undefined;
          fast(record, next);
        };
        if (out.optimizing) out.speculate(readPlainly, readGenerally);
        else readGenerally();
      });
    },
  };
}

/** What is between a cell's marks, less its quotes, and the CR of a CRLF. */
function cellText(out: Emitter, { text, bytes, marks, previous }: Place, { name, index }: Field, width: number): Text {
  const mark = (offset: number): string => `${marks}[${previous}${offset > 0 ? ` + ${offset}` : ""}]`;
  const quotes = code("number", () => `(${bytes}[${mark(index)} + 1] === ${QUOTE} ? 1 : 0)`, `${name}Quotes`);
  const cr = index + 1 === width ? ` - (${bytes}[${mark(width)} - 1] === ${CR} ? 1 : 0)` : "";
  const start = code("number", () => `(${mark(index)} + 1 + ${out.read(quotes)})`, `${name}Start`);
  const end = code("number", () => `(${mark(index + 1)} - ${out.read(quotes)}${cr})`, `${name}End`);
  return out.text(text, start, end, name);
}

/** Guards that the cell is sound, and gives its value; or undefined, for a property that is left out. */
function cellValue(out: Emitter, field: Field, cell: Text, { bytes }: Place, spec: string): Value | undefined {
  const { name, type, ifEmpty } = field;
  const isEmpty = (): string => `${out.read(cell.start)} === ${out.read(cell.end)}`;
  const guard = (holds: string): unknown => out.guard(ifEmpty === "null" ? `(${isEmpty()} || ${holds})` : holds);
  const orNull = (value: string): string => (ifEmpty === "null" ? `(${isEmpty()} ? null : ${value})` : value);
  const range = (): string[] => [bytes, out.read(cell.start), out.read(cell.end)];

  if (ifEmpty === "omit") return void out.guard(isEmpty());
  if (type === "string") return ifEmpty === "null" ? code("primitive", () => orNull(real(out, cell)), name) : cell;
  if (type === "bigint") {
    guard(callSupport(out, "isPlainInteger", isPlainInteger, ...range()));
    return code("unknown", () => orNull(call(out.import(BigInt, "toBigInt"), real(out, cell))), name);
  }
  const parse = { number: numberCell, boolean: booleanCell, date: dateCell }[type];
  const parsed = out.declare("number", callSupport(out, `${type}Cell`, parse, ...range(), spec), name);
  guard(`${parsed.source} === ${parsed.source}`);
  if (type === "date" && ifEmpty === "value") return out.create({ kind: "date", time: parsed }, name);
  if (type === "date") return out.declare("unknown", orNull(`new Date(${parsed.source})`), name);
  const value = type === "boolean" ? `(${parsed.source} === 1)` : parsed.source;
  return ifEmpty === "null" ? code("primitive", () => orNull(value), name) : code(type, () => value);
}
