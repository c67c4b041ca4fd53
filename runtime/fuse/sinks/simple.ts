// Sinks that only pass elements on, or count them.
import type { PartWriter } from "../../io/part.js";
import type { Origin } from "../../plan/stage.js";
import { bare, call } from "../code/syntax.js";
import { real } from "../materialise.js";
import { heading, invoke } from "../steps.js";
import type { Callback, Sink } from "../types.js";
import { bytesOf } from "./layout.js";

export function yieldSink(origin: Origin): Sink {
  return {
    origin,
    yields: true,
    emit(out, element, next) {
      out.line(`yield ${bare(real(out, element))};`);
      next();
    },
  };
}

export function countSink(origin: Origin, total: { count: number }): Sink {
  return {
    origin,
    emit(out, _element, next) {
      out.line(`${out.import(total, "total")}.count++;`);
      next();
    },
  };
}

export function writeSink(origin: Origin, part: Pick<PartWriter, "write" | "writeLine">): Sink {
  return {
    origin,
    emit(out, element, next) {
      const name = out.import(part, "part");
      if (part.writeLine && (element.kind === "text" || element.kind === "rope")) {
        out.line(`${call(`${name}.writeLine`, ...bytesOf(out, element))};`);
        out.note(`${heading(origin)}: bytes are copied, with no string made`);
      } else out.line(`${call(`${name}.write`, real(out, element))};`);
      next();
    },
  };
}

/** Yields each promise that the function returns. */
export function foreachSink(callback: Callback): Sink {
  return {
    origin: callback.origin,
    yields: true,
    emit(out, element, next) {
      const result = out.read(invoke(out, callback, [element]));
      out.line(`if (typeof ${result}?.then === "function") yield ${result};`);
      next();
    },
  };
}
