// How a value that is still in pieces maps onto the leaves of a shape.
import { BOOLEAN, NUMBER, recordShape, STRING, tupleShape } from "../../columns/shape.js";
import type { Shape } from "../../columns/types.js";
import { call } from "../code/syntax.js";
import type { Emitter } from "../emitter.js";
import { hasAliases, rangeOf } from "../materialise.js";
import { TextBuilder, Utf8Buffer } from "../support/utf8-buffer.js";
import { isAggregate, typeOf, type Rope, type ScalarType, type Text, type Value, type View } from "../values.js";

const LEAF_SHAPES: Partial<Record<ScalarType, Shape>> = { number: NUMBER, string: STRING, boolean: BOOLEAN };

export function leafShape(view: View): Shape | undefined {
  return LEAF_SHAPES[typeOf(view)];
}

/** The shape of tuples and records around leaves, if `shapeOfLeaf` accepts every leaf. */
export function layoutOf(
  out: Emitter,
  value: Value,
  shapeOfLeaf: (view: View) => Shape | undefined,
): Shape | undefined {
  const walk = (part: Value): Shape | undefined => {
    const view = out.look(part);
    if (!isAggregate(view)) return shapeOfLeaf(view);
    const items = view.items.map(walk);
    if (items.length === 0 || !items.every((item) => item !== undefined)) return undefined;
    return view.kind === "tuple" ? tupleShape(items) : recordShape(view.names, items);
  };
  return hasAliases(out, value) ? undefined : walk(value);
}

/** Depth first. */
export function leavesOf(out: Emitter, value: Value): Value[] {
  const view = out.look(value);
  return isAggregate(view) ? view.items.flatMap((item) => leavesOf(out, item)) : [value];
}

/** A DataView, start and end. Those of a rope hold until the next rope is asked for. */
export function bytesOf(out: Emitter, text: Text | Rope): [view: string, start: string, end: string] {
  if (text.kind === "text") {
    const [buffer, start, end] = rangeOf(out, text);
    return [`${buffer}.view`, start, end];
  }
  const joined = out.import(new TextBuilder(), "joined");
  const parts = text.parts.map((part) => {
    if (part.kind === "text") return rangeOf(out, part);
    const bytes = Buffer.from(String(part.value));
    return [out.import(new Utf8Buffer(bytes), "fixedText"), "0", String(bytes.length)];
  });
  out.line(`${joined}.length = 0;`);
  for (const part of parts) out.line(`${call(`${joined}.append`, ...part)};`);
  return [`${joined}.view`, "0", `${joined}.length`];
}
