// Generates, for a shape, the function that makes a value from a row of its columns.
import { classNamed } from "../codec/rebuild.js";
import type { ValueCodec } from "../codec/types.js";
import { perShape } from "./shape.js";
import { StringReader } from "./strings.js";
import type { Column, ColumnBatch, Shape } from "./types.js";

export type RowReader = (row: number) => unknown;

/** Each call makes a new value, which shares nothing with the column. */
export function rowReader(column: Column, shape: Shape, codec: ValueCodec): RowReader {
  return readerFactory(shape)(column, codec);
}

export function readRows(batch: ColumnBatch, codec: ValueCodec, into: unknown[] = []): unknown[] {
  const read = rowReader(batch.column, batch.shape, codec);
  for (let row = 0; row < batch.length; row++) into.push(read(row));
  return into;
}

type ReaderFactory = (column: Column, codec: ValueCodec) => RowReader;

const readerFactory = perShape((shape) => {
  const source = new ReaderSource();
  const value = source.read(shape, "column");
  const text = `"use strict"; return (column, codec) => { ${source.setup.join("\n")} return (row) => ${value}; };`;
  return new Function("StringReader", "classNamed", text)(StringReader, classNamed) as ReaderFactory;
});

class ReaderSource {
  readonly setup: string[] = [];

  private constant(prefix: string, expression: string): string {
    const name = prefix + this.setup.length;
    this.setup.push(`const ${name} = ${expression};`);
    return name;
  }

  /** An expression for the value at `row` of the column that the expression `column` gives. */
  read(shape: Shape, column: string): string {
    switch (shape.kind) {
      case "number":
        return `${this.constant("numbers", `${column}.values`)}[row]`;
      case "boolean":
        return `(${this.constant("booleans", `${column}.values`)}[row] !== 0)`;
      case "string":
        return `${this.constant("strings", `new StringReader(${column}.offsets, ${column}.bytes)`)}.read(row)`;
      case "packed": {
        const offsets = this.constant("offsets", `${column}.offsets`);
        return `codec.unpack(${this.constant("bytes", `${column}.bytes`)}, ${offsets}[row], ${offsets}[row + 1])`;
      }
      case "tuple":
        return `[${this.readItems(shape.items, column).join(", ")}]`;
      case "record":
        return objectLiteral(shape.names, this.readItems(shape.items, column));
      case "list":
        return this.readList(shape.item, column, "Array");
      case "optional": {
        const tags = this.constant("tags", `${column}.tags`);
        return `(${tags}[row] === 0 ? ${this.read(shape.item, `${column}.item`)} : ${tags}[row] === 1 ? undefined : null)`;
      }
      case "wrapped":
        return this.readWrapped(shape, `${column}.item`);
    }
  }

  private readItems(items: readonly Shape[], column: string): string[] {
    return items.map((item, i) => this.read(item, `${column}.items[${i}]`));
  }

  private readList(item: Shape, column: string, type: "Array" | "Float64Array"): string {
    const offsets = this.constant("offsets", `${column}.offsets`);
    const read = `(list) => {
      const start = ${offsets}[list], end = ${offsets}[list + 1], items = new ${type}(end - start);
      for (let row = start; row < end; row++) items[row - start] = ${this.read(item, `${column}.item`)};
      return items;
    }`;
    return `${this.constant("readList", read)}(row)`;
  }

  private readWrapped({ wrapper, item }: Shape & { kind: "wrapped" }, column: string): string {
    if (wrapper === "Date") return `new Date(${this.read(item, column)})`;
    if (wrapper === "BigInt") return `BigInt(${this.read(item, column)})`;
    if (wrapper === "Float64Array") return this.readList((item as Shape & { kind: "list" }).item, column, wrapper);

    const { names, items } = item as Shape & { kind: "record" };
    const className = JSON.stringify(wrapper.slice("class ".length));
    const prototype = this.constant("prototype", `classNamed(codec.classes, ${className}).prototype`);
    const fields = this.readItems(items, column);
    // Assignment is much the faster, but an inherited accessor of the same name would catch it.
    const read = `${JSON.stringify(names)}.some((name) => name in ${prototype})
      ? (row) => Object.setPrototypeOf(${objectLiteral(names, fields)}, ${prototype})
      : (row) => {
        const instance = Object.create(${prototype});
        ${fields.map((field, i) => `instance[${JSON.stringify(names[i])}] = ${field};`).join("\n")}
        return instance;
      }`;
    return `${this.constant("readInstance", read)}(row)`;
  }
}

function objectLiteral(names: readonly string[], values: readonly string[]): string {
  // In a literal, "__proto__" sets the prototype unless it is computed.
  const keys = names.map((name) => (name === "__proto__" ? '["__proto__"]' : JSON.stringify(name)));
  return `({ ${keys.map((key, i) => `${key}: ${values[i]}`).join(", ")} })`;
}
