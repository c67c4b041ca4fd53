// Inlines the function given to an operation.
//
// The inlined code is speculative. It does nothing that can be observed until its guards have passed, so a row that
// fails one simply starts again on the general path, where the user's own function gives the answer or the error.
import { Confluence, type Arrival } from "../confluence.js";
import { GiveUp, type Emitter } from "../emitter.js";
import { heading } from "../steps.js";
import type { Callback } from "../types.js";
import { code, hasFields, isSameLayout, type Value } from "../values.js";
import { applyValue } from "./calls.js";
import type { Frame } from "./frame.js";
import { isIntrinsic } from "./intrinsics.js";

/** The ways out of a call of `fn`, not yet joined. */
export function inlineFunction(
  out: Emitter,
  fn: object,
  args: readonly Value[],
  iterates: boolean = false,
): Confluence {
  if (!out.inspect(fn)?.template && !isIntrinsic(fn)) {
    throw new GiveUp("has no body that the fuser can read");
  }
  const returns = new Confluence(out);
  const frame: Frame = { out, depth: 0, returns, iterates, scope: { variables: new Map(), captures: {}, file: "" } };
  const callee: Value = { ...code("unknown", () => out.import(fn, "fn")), seen: { value: fn, certain: true } };
  applyValue(frame, callee, args, returns.arrive);
  if (returns.arrivals.length === 0) throw new GiveUp(out.failure);
  return returns;
}

/** `settle` may give up too. If anything does, nothing has been written and the result is undefined. */
export function tryInline<T>(
  out: Emitter,
  { fn, origin, kind }: Callback & { readonly kind?: string },
  args: readonly Value[],
  settle: (returns: Confluence) => T,
): T | undefined {
  if (!out.optimizing) return undefined;
  // Around calls of other functions V8 does as well by itself, unless the input is still bytes or columns.
  const hasUnmadeInput = args.some((arg) => out.look(arg).kind !== "code");
  let reason: string | undefined;
  for (const effectsAllowed of hasUnmadeInput ? [true, false] : [false]) {
    const firstNote = out.notes.length;
    const result = out.attempt(() => {
      out.effectsAllowed = effectsAllowed;
      return settle(inlineFunction(out, fn, args, kind === "flatMap" || kind === "flatMapValues"));
    });
    if (result === undefined) {
      reason ??= out.failure;
      continue;
    }
    out.note(`${heading(origin)}: ${[...new Set(["inlined", ...out.notes.splice(firstNote)])].join("; ")}`);
    return result;
  }
  out.note(`${heading(origin)}: called, not inlined, since it ${reason}`);
  return undefined;
}

/** Results of different forms, such as a record and null, each get their own copy of the rest of the loop. */
export function forkOrJoin(out: Emitter, returns: Confluence): Arrival[] {
  const { arrivals } = returns;
  const forms = arrivals.map(({ state, value }) => (value.kind === "virtual" ? state.objects.get(value)! : value));
  const isScalar = forms.every(({ kind }) => kind === "code" || kind === "constant");
  const isAlike = forms.every((form) =>
    hasFields(form) ? isSameLayout(form, forms[0]) : form.kind === "text" && forms[0].kind === "text",
  );
  const isFresh = arrivals.every(
    ({ value }) => value.kind !== "virtual" || !arrivals.every(({ state }) => state.objects.has(value)),
  );
  if (forms.some(({ kind }) => kind === "closure" || kind === "regex" || kind === "unavailable"))
    throw new GiveUp("returns a function or a regular expression");
  if (!isScalar && !(isAlike && isFresh) && out.fork(arrivals.length)) return arrivals;
  const value = returns.result();
  return [{ block: out.block, state: out.state, value }];
}
