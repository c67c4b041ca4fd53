// Destructuring.
import { Confluence } from "../confluence.js";
import { GiveUp } from "../emitter.js";
import type { Binding, Pattern } from "../template.js";
import { constant, named, UNDEFINED, type Value } from "../values.js";
import { readProperty } from "./classes.js";
import { equals } from "./compare.js";
import { pin } from "./convert.js";
import { evaluateInto } from "./expressions.js";
import { initialise, siteOf, type Frame } from "./frame.js";
import { readMember } from "./members.js";
import { withoutFields } from "./objects.js";
import { sliceArray } from "./sequences.js";
import { branchOnTruth } from "./truth.js";

export function namesIn(pattern: Pattern): string[] {
  if (pattern.is === "name") return [pattern.name];
  const parts =
    pattern.is === "object"
      ? pattern.properties.map(([, binding]) => binding.pattern)
      : pattern.items.map((item) => item?.pattern);
  return [...parts, pattern.rest].flatMap((part) => (part ? namesIn(part) : []));
}

export function bindPattern(frame: Frame, pattern: Pattern, value: Value): void {
  const { out } = frame;
  if (pattern.is === "name") return initialise(frame, pattern.name, nameText(value, pattern.name));
  const view = out.look(value);
  if (pattern.is === "object") {
    // Destructuring null has a message of its own, so it must never be left to a property read.
    if (view.kind === "code" && !view.seen?.certain) out.guardOnce(`${pin(out, view).source} != null`);
    else if (pattern.properties.length === 0) throw new GiveUp("has an empty pattern");
    for (const [name, binding] of pattern.properties)
      bind(frame, binding, readProperty(frame, value, constant(name), siteOf(frame, pattern.at)));
    const taken = pattern.properties.map(([name]) => name);
    if (pattern.rest) bindPattern(frame, pattern.rest, withoutFields(out, value, taken));
    return;
  }
  if (view.kind === "code") {
    const { source } = pin(out, view);
    out.guardOnce(`Array.isArray(${source})`);
    out.state.facts.set(`${source} != null`, true);
  } else if (view.kind !== "tuple" && view.kind !== "sequence") throw new GiveUp("destructures what is not an array");
  pattern.items.forEach((binding, index) => {
    if (binding) bind(frame, binding, readMember(out, value, constant(index), frame.scope.file));
  });
  if (pattern.rest) bindPattern(frame, pattern.rest, sliceArray(out, value, [constant(pattern.items.length)]));
}

export function bind(frame: Frame, { pattern, fallback }: Binding, value: Value): void {
  if (!fallback) return bindPattern(frame, pattern, value);
  const given = named(value, "given");
  const chosen = new Confluence(frame.out);
  const useFallback = (): void => evaluateInto(frame, fallback, chosen.arrive);
  branchOnTruth(frame.out, equals(frame.out, given, UNDEFINED, "==="), useFallback, () => chosen.arrive(given));
  bindPattern(frame, pattern, chosen.result());
}

/** So that the generated code calls a field what the user does. */
export function nameText(value: Value, name: string): Value {
  if (value.kind !== "text" || value.name !== undefined) return value;
  const [start, end] = [value.start, value.end].map((bound, index) => {
    return bound.kind === "code" && bound.name ? { ...bound, name: `${name}${index === 0 ? "Start" : "End"}` } : bound;
  });
  return { ...value, name, start, end };
}
