import { bare, negate } from "../code/syntax.js";
import type { Emitter } from "../emitter.js";
import { real } from "../materialise.js";
import { code, constant, typeOf, type Scalar, type Value } from "../values.js";

/** A constant where the answer is known, else a boolean. */
export function truthOf(out: Emitter, value: Value): Scalar {
  const view = out.look(value);
  switch (view.kind) {
    case "constant":
      return constant(Boolean(view.value));
    case "text":
      return code("boolean", () => `(${out.read(view.end)} > ${out.read(view.start)})`);
    case "code":
      if (view.type === "boolean") return view;
      if (view.seen?.certain && view.type === "unknown") return constant(Boolean(view.seen.value));
      return code("boolean", () => `!!${out.read(view)}`);
    case "rope":
    case "unavailable": {
      const operand = real(out, value);
      return code("boolean", `!!${operand}`);
    }
    default:
      return constant(true);
  }
}

export function not(out: Emitter, truth: Scalar): Scalar {
  return truth.kind === "constant"
    ? constant(!truth.value)
    : code("boolean", () => `(${booleanNegation(out.read(truth))})`);
}

/** `negate` may leave a value that is only truthy or falsy. */
function booleanNegation(test: string): string {
  return bare(test).startsWith("!") && !bare(test).startsWith("!!") ? `!${test}` : negate(test);
}

export function isNullish(out: Emitter, value: Value): Scalar {
  const view = out.look(value);
  if (view.kind === "constant") return constant(view.value === null || view.value === undefined);
  if (view.kind === "unavailable") real(out, value);
  if (view.kind !== "code" || view.seen?.certain || !["unknown", "primitive"].includes(typeOf(view)))
    return constant(false);
  return code("boolean", () => `(${out.read(view)} == null)`);
}

/** Both must end their paths. Only the one that can happen is written. */
export function branchOnTruth(out: Emitter, value: Value, yes: () => void, no: () => void): void {
  const truth = truthOf(out, value);
  if (truth.kind === "constant") (truth.value ? yes : no)();
  else out.branch(out.read(truth).replace(/^!!/, ""), yes, no);
}
