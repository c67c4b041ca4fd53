// Stage description in, source text of one function out.
import { Block, FUNCTION } from "./code/block.js";
import { printBlock } from "./code/print.js";
import { call } from "./code/syntax.js";
import { Emitter, emptyState, GiveUp } from "./emitter.js";
import { MirroredReads } from "./inline/mirrored.js";
import { real } from "./materialise.js";
import { emitStep, heading } from "./steps.js";
import type { InspectClosure } from "./template.js";
import type { Consumer, FusedStep, Meter, Sink, Source } from "./types.js";
import { code } from "./values.js";

/** A longer chain is cut into several loops, since V8 does not optimise very large functions. */
export const MAX_STEPS: number = 48;

export interface LoopDescription {
  readonly source: Source;
  readonly steps: readonly FusedStep[];
  readonly sink: Sink;
  readonly meter: Meter;
  readonly inspect: InspectClosure;
  readonly optimize: boolean;
}

export interface FusedLoop {
  /** A function that takes `imports` and returns a `Loop`. */
  readonly code: string;
  readonly imports: readonly unknown[];
  /** What was optimised, and what was not and why. */
  readonly notes: readonly string[];
}

export function fuse(description: LoopDescription): FusedLoop {
  try {
    return writeLoop(description, description.optimize && !description.sink.yields);
  } catch (error) {
    // A pass that gives up where nothing else can be tried must cost speed, and never the job.
    if (!(error instanceof GiveUp)) throw error;
    const notes = [`nothing is optimised, since a closure ${error.reason}`];
    return { ...writeLoop({ ...description, optimize: false }, false), notes };
  }
}

function writeLoop(description: LoopDescription, mirrors: boolean): FusedLoop {
  const { source, steps, sink, meter, inspect, optimize } = description;
  const out = new Emitter(inspect, optimize);
  if (mirrors) out.mirrored = new MirroredReads(out);
  const star = sink.yields ? "*" : "";
  /** The functions that take an element from some step to the sink by calling the user's own closures. */
  const generalPaths = new Map<number, string>();

  const general =
    (index: number): Consumer =>
    (element, next) => {
      if (!generalPaths.has(index)) generalPaths.set(index, out.names.permanent("general"));
      out.line(`${sink.yields ? "yield* " : ""}${call(generalPaths.get(index)!, real(out, element))};`);
      out.mirrored?.afterGeneralPath();
      next();
    };

  const from =
    (index: number): Consumer =>
    (element, next) => {
      const step = steps.at(index);
      const write = (): void => {
        out.comment(heading((step ?? sink).origin));
        if (step) emitStep(out, step, element, from(index + 1), next);
        else sink.emit(out, element, next);
      };
      if (!out.optimizing || out.state.fallback) write();
      else out.speculate(write, () => general(index)(element, next));
    };

  const main = out.block;
  source.emit(out, { fast: from(0), general: general(0) }, meter);
  if (out.mirrored?.isUsed && out.runsUserCode) return writeLoop(description, false);
  out.mirrored?.finish();
  const lines = [`  return function${star} loop(batch) {`, ...printBlock(main, "    "), "  };"];

  out.optimizing = false;
  for (const [index, name] of generalPaths) {
    const body = new Block();
    const element = out.names.local("element");
    out.resume({ block: body, state: emptyState() });
    from(index)(code("unknown", element), () => out.jump("return", FUNCTION));
    lines.push("", `  function${star} ${name}(${element}) {`, ...printBlock(body, "    "), "  }");
  }

  // An attempt that was given up may have left imports that nothing reads.
  const words = new Set(lines.join("\n").match(/[\w$]+/g));
  const imports = [...out.imports].filter(([name]) => words.has(name));
  return {
    code: [`function stage(${imports.map(([name]) => name).join(", ")}) {`, ...lines, "}"].join("\n"),
    imports: imports.map(([, value]) => value),
    notes: [...new Set(out.notes)],
  };
}
