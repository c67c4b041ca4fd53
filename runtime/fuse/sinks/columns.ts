// Writes elements to columns: for a shuffle, the cache or the driver.
import type { Shape } from "../../columns/types.js";
import type { ColumnWriter } from "../../columns/writer.js";
import type { Origin } from "../../plan/stage.js";
import { call } from "../code/syntax.js";
import type { Emitter } from "../emitter.js";
import { real } from "../materialise.js";
import { heading, splitPair } from "../steps.js";
import type { Sink } from "../types.js";
import { typeOf, type Value, type View } from "../values.js";
import { bytesOf, layoutOf, leafShape, leavesOf } from "./layout.js";

export function columnSink(origin: Origin, writer: ColumnWriter, pairs: boolean): Sink {
  return {
    origin,
    emit(out, element, next) {
      const parts = pairs ? splitPair(out, element, origin) : [element];
      const row = pairs ? out.create({ kind: "tuple", items: parts }) : element;
      const shape = out.optimizing ? layoutOf(out, row, storableShape, writer.codec.classes) : undefined;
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
  writer.leavesFor(shape).forEach((leaf, index) => {
    const column = out.import(leaf, `column${index}`);
    const field = fields[index];
    const isBytes = field.kind === "text" || field.kind === "rope";
    out.line(
      `${isBytes ? call(`${column}.pushBytes`, ...bytesOf(out, field)) : call(`${column}.push`, real(out, field))};`,
    );
  });
  out.line(`${name}.endRow();`);
}
