// Rows of a CSV file. Every typed cell of a row is checked, so a malformed one is found whether or not it is used; but
// only the cells that are used become values. A record that is not plain is read, or refused, by the general reader.
import type { Field, Layout } from "../../io/csv/layout.js";
import { QUOTE, SPACE } from "../../io/csv/syntax.js";
import { CR } from "../../io/text/line-ends.js";
import { call } from "../code/syntax.js";
import type { Emitter } from "../emitter.js";
import { callSupport, real } from "../materialise.js";
import { CellIndex } from "../support/cell-index.js";
import { isSoundCell, isSoundDate, isSoundNumber } from "../support/check-cell.js";
import { dateCell, numberCell, parseCell } from "../support/parse-cell.js";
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
  readonly width: number;
}

const TYPED_CELLS = {
  number: { check: isSoundNumber, parse: numberCell },
  date: { check: isSoundDate, parse: dateCell },
  bigint: { check: isSoundCell, parse: parseCell },
  boolean: { check: isSoundCell, parse: parseCell },
} as const;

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
      const place = { text, bytes, marks, previous, width };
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
          const cells = fields.map((field, at) => readCell(out, place, field, specs[at]));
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

/** Guards that a cell is sound, and gives its value; or undefined, for a property that is left out. */
function readCell(out: Emitter, place: Place, field: Field, spec: string): Value | undefined {
  const { name, index, type, ifEmpty } = field;
  const cell = cellText(out, place, field);
  const isEmpty = (): string => `${out.read(cell.start)} === ${out.read(cell.end)}`;
  const orNull = (value: string): string => (ifEmpty === "null" ? `(${isEmpty()} ? null : ${value})` : value);
  if (ifEmpty === "omit") return void out.guard(isEmpty());
  if (type === "string") return ifEmpty === "null" ? code("primitive", () => orNull(real(out, cell)), name) : cell;

  const { check, parse } = TYPED_CELLS[type];
  out.guard(
    callSupport(out, check.name, check, place.text, `${markAt(place, index)} + 1`, markAt(place, index + 1), spec),
  );
  const parsed = (): string =>
    callSupport(out, parse.name, parse, place.bytes, out.read(cell.start), out.read(cell.end), spec);
  if (type === "date") {
    if (ifEmpty === "null") return out.declare("unknown", orNull(`new Date(${parsed()})`), name);
    return out.create({ kind: "date", time: code("number", parsed, name) }, name);
  }
  const valueType = type === "bigint" ? "unknown" : ifEmpty === "null" ? "primitive" : type;
  return code(valueType, () => orNull(type === "boolean" ? `(${parsed()} === 1)` : parsed()), name);
}

/** What is between a cell's marks, less its quotes, the space of a spaced delimiter, and the CR of a CRLF. */
function cellText(out: Emitter, place: Place, { name, index, isSpaced }: Field): Text {
  const { text, bytes, width } = place;
  const [before, after] = [markAt(place, index), markAt(place, index + 1)];
  const quotes = code("number", () => `(${bytes}[${before} + 1] === ${QUOTE} ? 1 : 0)`, `${name}Quotes`);
  const cr = index + 1 === width ? ` - (${bytes}[${after} - 1] === ${CR} ? 1 : 0)` : "";
  const space = isSpaced ? ` + (${bytes}[${before} + 1] === ${SPACE} ? 1 : 0)` : "";
  const start = code("number", () => `(${before} + 1 + ${out.read(quotes)}${space})`, `${name}Start`);
  const end = code("number", () => `(${after} - ${out.read(quotes)}${cr})`, `${name}End`);
  return out.text(text, start, end, name);
}

function markAt({ marks, previous }: Place, offset: number): string {
  return `${marks}[${previous}${offset > 0 ? ` + ${offset}` : ""}]`;
}
