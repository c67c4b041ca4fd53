// Rows of a block. A row is never made: each of its fields is read from its column where it is used.
import { classNamed } from "../../codec/rebuild.js";
import type { ValueCodec } from "../../codec/types.js";
import { rowReader, type RowReader } from "../../columns/reader.js";
import type { Column, Shape } from "../../columns/types.js";
import { bare, call } from "../code/syntax.js";
import type { Emitter } from "../emitter.js";
import { isFreeName } from "../inline/outside.js";
import { Utf8Buffer } from "../support/utf8-buffer.js";
import type { Source } from "../types.js";
import { code, type PlainRecord, type Scalar, type Value } from "../values.js";

/** Gives the value in a row of one column. */
type Access = (row: Scalar) => Value;

export function columnSource(shape: Shape, codec: ValueCodec): Source {
  return {
    key: shape.key,
    emit(out, { fast }) {
      const columns = new ColumnAccess(out, codec);
      const access = out.optimizing
        ? columns.open(shape, "batch.column", "value")
        : columns.whole(shape, "batch.column", "element");
      const count = out.declare("number", "batch.length", "rowCount").source;
      const row = out.names.local("row");
      out.loop("rows", `for (let ${row} = 0; ${row} < ${count}; ${row}++)`, (label) => {
        fast(access(code("number", row)), () => out.jump("continue", label));
      });
    },
  };
}

function isScalar({ kind }: Shape): boolean {
  return kind === "number" || kind === "boolean" || kind === "string";
}

class ColumnAccess {
  private readonly out: Emitter;
  private readonly codec: ValueCodec;

  constructor(out: Emitter, codec: ValueCodec) {
    this.out = out;
    this.codec = codec;
  }

  /** Declares, ahead of the loop, the arrays of the column that the expression `column` gives. */
  open(shape: Shape, column: string, name: string): Access {
    const { out } = this;
    const at = (array: string, row: Scalar, offset: string = ""): string => `${array}[${bare(out.read(row))}${offset}]`;
    switch (shape.kind) {
      case "number":
      case "boolean": {
        const values = this.hold(`${column}.values`, `${name}Column`);
        if (shape.kind === "number") return (row) => code("number", () => at(values, row));
        return (row) => code("boolean", () => `(${at(values, row)} !== 0)`);
      }
      case "string": {
        const buffer = this.hold(`new ${out.import(Utf8Buffer, "Utf8Buffer")}(${column}.bytes)`, `${name}Text`);
        const offsets = this.hold(`${column}.offsets`, `${name}Offsets`);
        return (row) => {
          const start = code("number", () => at(offsets, row), `${name}Start`);
          return out.text(
            buffer,
            start,
            code("number", () => at(offsets, row, " + 1"), `${name}End`),
          );
        };
      }
      case "tuple":
      case "record": {
        const names = shape.kind === "record" ? shape.names : shape.items.map((_, index) => `${name}${index}`);
        const fields = shape.items.map((item, index) => this.open(item, `${column}.items[${index}]`, names[index]));
        return (row) => {
          const items = fields.map((field) => field(row));
          return out.create(shape.kind === "record" ? { kind: "record", names, items } : { kind: "tuple", items });
        };
      }
      case "list":
        return this.openList(shape.item, column, name);
      case "wrapped":
        if (shape.wrapper === "Date") {
          const time = this.open(shape.item, `${column}.item`, name);
          return (row) => out.create({ kind: "date", time: time(row) as Scalar });
        }
        if (shape.item.kind === "record") {
          const { prototype } = classNamed(this.codec.classes, shape.wrapper.slice("class ".length));
          if (!shape.item.names.every((field) => isFreeName(prototype, field))) break;
          const fields = this.open(shape.item, `${column}.item`, name);
          return (row) => out.create({ ...(out.look(fields(row)) as PlainRecord), kind: "instance", prototype });
        }
    }
    return this.whole(shape, column, name);
  }

  /** Makes real values, through the reader that the general path uses. */
  whole(shape: Shape, column: string, name: string): Access {
    const { out, codec } = this;
    const readerOf = (data: Column): RowReader => rowReader(data, shape, codec);
    const read = this.hold(call(out.import(readerOf, "readerOf"), column), `${name}At`);
    const readRow = (row: Scalar): string => call(read, out.read(row));
    if (shape.kind === "optional" && isScalar(shape.item)) return (row) => code("primitive", () => readRow(row), name);
    // A registered class is decoded by the user's own function.
    out.runsUserCode = true;
    return (row) => out.declare("unknown", readRow(row), name);
  }

  private openList(item: Shape, column: string, name: string): Access {
    const { out } = this;
    const offsets = this.hold(`${column}.offsets`, `${name}Offsets`);
    const items = this.open(item, `${column}.item`, `${name}Item`);
    return (row) => {
      const first = code("number", () => `${offsets}[${bare(out.read(row))}]`, `${name}First`);
      const count = code(
        "number",
        () => `(${offsets}[${bare(out.read(row))} + 1] - ${out.read(first)})`,
        `${name}Length`,
      );
      const element = (position: Scalar): Value =>
        items(code("number", () => `(${out.read(first)} + ${out.read(position)})`, "at"));
      return out.create({ kind: "sequence", count, element, filtered: false, holdsObjects: !isScalar(item) }, name);
    };
  }

  private hold(expression: string, hint: string): string {
    return this.out.declare("unknown", expression, hint).source;
  }
}
