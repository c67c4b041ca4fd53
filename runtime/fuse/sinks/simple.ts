// Sinks that only pass elements on, or count them.
import type { Origin } from "../../plan/stage.js";
import { bare, call } from "../code/syntax.js";
import { real } from "../materialise.js";
import { invoke } from "../steps.js";
import type { Callback, Sink } from "../types.js";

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

export function writeSink(origin: Origin, part: { write(element: unknown): void }): Sink {
  return {
    origin,
    emit(out, element, next) {
      out.line(`${call(`${out.import(part, "part")}.write`, real(out, element))};`);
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
