// Writes elements to columns: for a shuffle, the cache or the driver.
import { listShape, STRING } from "../../columns/shape.js";
import type { Shape } from "../../columns/types.js";
import type { ColumnWriter } from "../../columns/writer.js";
import type { Origin } from "../../plan/stage.js";
import { call } from "../code/syntax.js";
import type { Emitter } from "../emitter.js";
import { holdsTexts } from "../inline/sequences.js";
import { forEachElement, real } from "../materialise.js";
import { heading, splitPair } from "../steps.js";
import type { Sink } from "../types.js";
import { typeOf, type Sequence, type Value, type View } from "../values.js";
import { bytesOf, layoutOf, leafShape, leavesOf } from "./layout.js";

export function columnSink(origin: Origin, writer: ColumnWriter, pairs: boolean): Sink {
  return {
    origin,
    emit(out, element, next) {
      const parts = pairs ? splitPair(out, element, origin) : [element];
      const row = pairs ? out.create({ kind: "tuple", items: parts }) : element;
      // A key is hashed and sorted far faster as a tuple, which is what the general path makes of a short array.
      const takesLists = !pairs || leavesOf(out, parts[0]).every((leaf) => out.look(leaf).kind !== "sequence");
      // Arrays of numbers are left to it too: it finds their length, over which later loops can be unrolled.
      const shapeOfLeaf = (view: View): Shape | undefined =>
        takesLists && view.kind === "sequence" && holdsTexts(out, view) ? listShape(STRING) : storableShape(view);
      const shape = out.optimizing ? layoutOf(out, row, shapeOfLeaf, writer.codec.classes) : undefined;
      if (shape) {
        writeFields(out, writer, shape, leavesOf(out, row));
        out.note(`${heading(origin)}: fields go straight into typed columns`);
      } else {
        const append = `${out.import(writer, "writer")}.${pairs ? "appendPair" : "append"}`;
        out.line(`${call(append, ...parts.map((part) => real(out, part)))};`);
      }
      next();
    },
  };
}

/** A string column cannot hold a lone surrogate. */
function storableShape(view: View): Shape | undefined {
  return view.kind === "constant" && typeof view.value === "string" && !view.value.isWellFormed()
    ? undefined
    : leafShape(view);
}

function writeFields(out: Emitter, writer: ColumnWriter, shape: Shape, fields: readonly Value[]): void {
  for (const field of fields) {
    const view = out.look(field);
    if (view.kind === "code" && typeOf(view) === "string") out.guard(`${out.read(view)}.isWellFormed()`);
  }
  const name = out.import(writer, "writer");
  out.line(`${name}.beginRow(${out.import(shape, "shape")});`);
  const columns = writer.leavesFor(shape).map((leaf, index) => out.import(leaf, `column${index}`));
  for (const field of fields) {
    const view = out.look(field);
    if (view.kind === "sequence") writeList(out, view, columns.shift()!, columns.shift()!);
    else writeField(out, field, columns.shift()!);
  }
  out.line(`${name}.endRow();`);
}

function writeField(out: Emitter, field: Value, column: string): void {
  const isBytes = field.kind === "text" || field.kind === "rope";
  out.line(
    `${isBytes ? call(`${column}.pushBytes`, ...bytesOf(out, field)) : call(`${column}.push`, real(out, field))};`,
  );
}

function writeList(out: Emitter, list: Sequence, itemColumn: string, column: string): void {
  const length = out.names.local("length");
  out.line(`let ${length} = 0;`);
  forEachElement(out, list, (item, next) => {
    writeField(out, item, itemColumn);
    out.line(`${length}++;`);
    next();
  });
  out.line(`${column}.push(${length});`);
}
