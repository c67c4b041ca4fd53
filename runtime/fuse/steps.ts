// The narrow operations, one element at a time.
import type { Origin } from "../plan/stage.js";
import { call } from "./code/syntax.js";
import { Confluence } from "./confluence.js";
import { copyState, type Emitter } from "./emitter.js";
import { forkOrJoin, tryInline } from "./inline/closure.js";
import { branchOnTruth } from "./inline/truth.js";
import { callSupport, forEachElement, hasAliases, materialise, real } from "./materialise.js";
import { checkIterable, checkPair } from "./support/checks.js";
import type { Callback, Consumer, FusedStep } from "./types.js";
import { constant, type Code, type Value } from "./values.js";

export function shortSite(site: string): string {
  return site.replace(/^.*[\\/]/, "");
}

export function heading({ method, site }: Origin): string {
  return `${method} at ${shortSite(site)}`;
}

export function emitStep(out: Emitter, step: FusedStep, element: Value, rest: Consumer, next: () => void): void {
  const pair = (key: Value, value: Value): Value => out.create({ kind: "tuple", items: [key, value] }, "pair");
  switch (step.kind) {
    case "map":
      return apply(out, step, [element], (result) => rest(result, next));
    case "keyBy":
      return apply(out, step, [element], (key) => rest(pair(key, element), next));
    case "pairWith":
      return rest(pair(element, constant(step.value)), next);
    case "filter":
      return filter(out, step, element, rest, next);
    case "flatMap":
      return apply(out, step, [element], (results) => iterate(out, results, step.origin, rest, next));
    case "keys":
    case "values":
      return rest(splitPair(out, element, step.origin)[step.kind === "keys" ? 0 : 1], next);
    case "mapValues": {
      const [key, value] = splitPair(out, element, step.origin);
      return apply(out, step, [value], (result) => rest(pair(key, result), next));
    }
    case "flatMapValues": {
      const [key, value] = splitPair(out, element, step.origin);
      // All the results share the one key.
      if (key.kind === "virtual") materialise(out, key);
      const paired: Consumer = (result, nextResult) => rest(pair(key, result), nextResult);
      return apply(out, step, [value], (results) => iterate(out, results, step.origin, paired, next));
    }
  }
}

export function splitPair(out: Emitter, element: Value, origin: Origin): readonly Value[] {
  const view = out.look(element);
  if (view.kind === "tuple" && view.items.length === 2) return view.items;
  const pair = real(out, element);
  out.line(`${callSupport(out, "checkPair", checkPair, pair, out.import(origin, `${origin.method}Call`))};`);
  return [out.declare("unknown", `${pair}[0]`, "key"), out.declare("unknown", `${pair}[1]`, "value")];
}

/** Calls the user's own function. */
export function invoke(out: Emitter, { fn, origin }: Callback, args: readonly Value[], hint: string = "result"): Code {
  const operands = args.map((arg) => real(out, arg));
  out.state.fallback = undefined;
  out.runsUserCode = true;
  return out.declare("unknown", call(out.import(fn, `${origin.method}Fn`), ...operands), hint);
}

/** `then` is called once for each form that the result can take. */
function apply(out: Emitter, callback: Callback, args: readonly Value[], then: (result: Value) => void): void {
  const exits = tryInline(out, callback, args, (returns) => forkOrJoin(out, returns));
  if (!exits) return then(invoke(out, callback, args));
  for (const exit of exits) {
    out.resume(exit);
    then(exit.value);
  }
}

function filter(out: Emitter, callback: Callback, element: Value, rest: Consumer, next: () => void): void {
  const kept = new Confluence(out, "kept");
  const keepIf = (verdict: Value): void => branchOnTruth(out, verdict, () => kept.arrive(), next);
  const inlined = tryInline(out, callback, [element], (returns) => {
    for (const exit of returns.arrivals) {
      out.resume(exit);
      keepIf(exit.value);
    }
    return { reached: kept.join() !== undefined };
  });
  if (!inlined) keepIf(invoke(out, callback, [element], "keep"));
  if (inlined ? inlined.reached : kept.join()) rest(element, next);
}

function iterate(out: Emitter, results: Value, origin: Origin, rest: Consumer, next: () => void): void {
  const view = out.look(results);
  if (view.kind === "sequence") {
    out.note(`${heading(origin)}: no array is made of the results`);
    forEachElement(out, view, rest);
  } else if (view.kind === "tuple" && !hasAliases(out, results) && out.fork(view.items.length)) {
    if (view.items.length === 1) return rest(view.items[0], next);
    const { block, state } = out;
    for (const item of view.items) {
      const label = { hint: "item" };
      out.resume({ block: block.open(label), state: { ...copyState(state), fallback: undefined } });
      rest(item, () => out.jump("break", label));
    }
    out.resume({ block, state });
  } else {
    const iterable = callSupport(
      out,
      "checkIterable",
      checkIterable,
      real(out, results),
      out.import(origin, `${origin.method}Call`),
    );
    const item = out.names.local("item");
    out.runsUserCode = true;
    out.loop("items", `for (const ${item} of ${iterable})`, (label) => {
      out.state.fallback = undefined;
      rest({ kind: "code", type: "unknown", source: item }, () => out.jump("continue", label));
    });
  }
  next();
}
