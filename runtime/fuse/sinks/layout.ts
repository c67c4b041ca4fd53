// How a value that is still in pieces maps onto the leaves of a shape.
import type { ClassTable } from "../../codec/types.js";
import { BOOLEAN, NUMBER, recordShape, STRING, tupleShape, wrappedShape } from "../../columns/shape.js";
import type { Shape } from "../../columns/types.js";
import { call } from "../code/syntax.js";
import { Confluence } from "../confluence.js";
import type { Emitter } from "../emitter.js";
import { forEachElement, hasAliases, partText, rangeOf } from "../materialise.js";
import { TextBuilder, Utf8Buffer } from "../support/utf8-buffer.js";
import {
  constant,
  hasFields,
  typeOf,
  type Rope,
  type ScalarType,
  type Text,
  type Value,
  type View,
} from "../values.js";

const LEAF_SHAPES: Partial<Record<ScalarType, Shape>> = { number: NUMBER, string: STRING, boolean: BOOLEAN };

export function leafShape(view: View): Shape | undefined {
  return LEAF_SHAPES[typeOf(view)];
}

/** The shape of tuples and records around leaves, if `shapeOfLeaf` accepts every leaf. With `classes`, of instances too. */
export function layoutOf(
  out: Emitter,
  value: Value,
  shapeOfLeaf: (view: View) => Shape | undefined,
  classes?: ClassTable,
): Shape | undefined {
  const walk = (part: Value): Shape | undefined => {
    const view = out.look(part);
    if (!hasFields(view)) return shapeOfLeaf(view);
    const items = view.items.map(walk);
    if (items.length === 0 || !items.every((item) => item !== undefined)) return undefined;
    if (view.kind === "tuple") return tupleShape(items);
    const fields = recordShape(view.names, items);
    if (view.kind === "record") return fields;
    const type = classes?.byPrototype(view.prototype);
    return type && !type.codec ? wrappedShape(`class ${type.name}`, fields) : undefined;
  };
  return hasAliases(out, value) ? undefined : walk(value);
}

/** Depth first. */
export function leavesOf(out: Emitter, value: Value): Value[] {
  const view = out.look(value);
  return hasFields(view) ? view.items.flatMap((item) => leavesOf(out, item)) : [value];
}

/** A DataView, start and end. Those of a rope hold until the next rope is asked for. */
export function bytesOf(out: Emitter, text: Text | Rope): [view: string, start: string, end: string] {
  if (text.kind === "text") {
    const [buffer, start, end] = rangeOf(out, text);
    return [`${buffer}.view`, start, end];
  }
  const joined = out.import(new TextBuilder(), "joined");
  const append = (part: Rope["parts"][number]): void => {
    const write = (method: string, ...args: string[]): void => out.line(`${call(`${joined}.${method}`, ...args)};`);
    if (part.kind === "text") write("append", ...rangeOf(out, part));
    else if (part.kind === "constant") {
      const bytes = Buffer.from(String(part.value));
      write("append", out.import(new Utf8Buffer(bytes), "fixedText"), "0", String(bytes.length));
    } else if (part.kind === "joined") {
      const isFirst = out.names.local("isFirst");
      out.line(`let ${isFirst} = true;`);
      forEachElement(out, part.texts, (item, next) => {
        const rest = new Confluence(out);
        const separate = (): void => (append(constant(part.separator)), rest.arrive());
        out.branch(`!${isFirst}`, separate, rest.arrive);
        rest.join();
        out.line(`${isFirst} = false;`);
        append(item as Text);
        next();
      });
    } else if (part.decimals === undefined) write("appendNumber", out.read(part.number));
    else write("appendAscii", partText(out, part));
  };
  out.line(`${joined}.length = 0;`);
  text.parts.forEach(append);
  return [`${joined}.view`, "0", `${joined}.length`];
}
