// Arrays of unknown length that are never made: the fields of a line, a list in a column, and `map` or `filter` of them.
import { bare } from "../code/syntax.js";
import type { Guard } from "../code/block.js";
import { Confluence } from "../confluence.js";
import { GiveUp, type Emitter, type State } from "../emitter.js";
import { forEachElement, virtualObjectsIn } from "../materialise.js";
import { code, constant, named, UNAVAILABLE, wholeNumber } from "../values.js";
import type { Scalar, Sequence, Value } from "../values.js";
import { applyCallback, applyValue } from "./calls.js";
import type { Frame } from "./frame.js";
import { arithmetic } from "./operators.js";
import { settle } from "./outside.js";
import { requireAscii, requireRegularCase } from "./text-slice.js";
import { branchOnTruth } from "./truth.js";

/** The guard on a sequence's length, and the length that it demands so far. */
interface LengthGuard {
  readonly guard: Guard;
  readonly branches: number;
  least: number;
}

/** Reserves the place for a guard on the length, which a later read can tighten even after an effect. */
export function reserveLengthGuard(out: Emitter, count: Scalar, least: number): void {
  if (count.kind === "constant" || !out.state.fallback) return;
  out.read(count);
  out.state.facts.set(count, { guard: out.guard(""), branches: out.branches, least } satisfies LengthGuard);
}

function requireLength(out: Emitter, count: Scalar, least: number): void {
  const known = out.state.facts.get(count) as LengthGuard | undefined;
  if (known && known.least >= least) return;
  const holds = `${out.read(count)} >= ${least}`;
  // Tightening a guard from before a branch would send rows that never take the branch to the general path.
  if (known && (known.branches === out.branches || !out.state.fallback)) {
    known.least = least;
    known.guard.holds = holds;
  } else out.state.facts.set(count, { guard: out.guard(holds), branches: out.branches, least } satisfies LengthGuard);
}

export function lengthOf(out: Emitter, sequence: Sequence): Scalar {
  if (!sequence.filtered) return sequence.count;
  const count = out.names.local("length");
  out.line(`let ${count} = 0;`);
  forEachElement(out, sequence, (_element, next) => {
    out.line(`${count}++;`);
    next();
  });
  return code("number", count);
}

export function holdsTexts(out: Emitter, sequence: Sequence): boolean {
  return out.rehearse(() =>
    forEachElement(out, sequence, (item, next) => {
      if (item.kind !== "text") throw new GiveUp("holds more than fields");
      next();
    }),
  );
}

/** How many positions an array has, where each holds the element of that number. */
function positionsOf(sequence: Sequence): Scalar {
  if (sequence.filtered) throw new GiveUp("reads a filtered array by position");
  return sequence.count;
}

/** A position past the end is left to the general path. */
export function elementAt(out: Emitter, sequence: Sequence, position: Scalar): Value {
  if (sequence.holdsObjects) throw new GiveUp("reads objects from an array by position");
  const count = positionsOf(sequence);
  const index = wholeNumber(position);
  if (position.kind === "constant") {
    if (index === undefined || index < 0) throw new GiveUp("reads outside an array");
    requireLength(out, count, index + 1);
    return sequence.element(constant(index), unreachable);
  }
  const at = named(position, "at") as Scalar;
  out.guard(`(${out.read(at)} >>> 0) === ${out.read(at)} && ${out.read(at)} < ${out.read(count)}`);
  return sequence.element(at, unreachable);
}

function unreachable(): never {
  throw new Error("An array that was not filtered skipped an element.");
}

export function sliceArray(out: Emitter, array: Value, args: readonly Value[]): Value {
  const view = out.look(array);
  const bounds = args.map((arg) => wholeNumber(settle(out, arg)));
  if (bounds.includes(undefined)) throw new GiveUp("slices an array at a place that is not known in advance");
  const [from = 0, to] = bounds;
  if (view.kind === "tuple") return out.create({ kind: "tuple", items: view.items.slice(from, to) });
  if (view.kind !== "sequence" || view.holdsObjects || from < 0)
    throw new GiveUp("slices an array that it cannot see into");
  const whole = positionsOf(view);
  const end = (): string =>
    to === undefined
      ? out.read(whole)
      : to < 0
        ? `${out.read(whole)} - ${-to}`
        : `Math.min(${bare(out.read(whole))}, ${to})`;
  const count = code("number", () => `Math.max(${end()}${from === 0 ? "" : ` - ${from}`}, 0)`, "count");
  const element: Sequence["element"] = (position, skip) =>
    view.element(from === 0 ? position : arithmetic(out, "+", position, constant(from)), skip);
  return out.create({ ...view, count, element });
}

/**
 * `map` and `filter` run their callback only when an element is asked for, perhaps after later operations have had
 * effects. So it may have neither effects nor guards, and it sees variables as they were when it was given.
 */
export function deriveSequence(
  frame: Frame,
  base: Sequence,
  method: "map" | "flatMap" | "filter",
  callback: Value,
): Value {
  const { out } = frame;
  if (base.holdsObjects) throw new GiveUp("calls a method of an array of objects");
  const variables = new Map(out.state.variables);
  const objects = new Map(out.state.objects);
  let holdsObjects = false;

  const element: Sequence["element"] = (position, skip) => {
    const item = named(base.element(position, skip), "item");
    const args = [item, base.filtered ? UNAVAILABLE : position, UNAVAILABLE];
    return withPast(out, { variables, objects }, () => {
      if (method !== "filter") {
        const result = method === "map" ? applyCallback(frame, callback, args) : onlyItem(frame, callback, args, skip);
        const made = virtualObjectsIn(out, result);
        if (made.some((object) => object.kind === "virtual" && objects.has(object)))
          throw new GiveUp("shares an object between elements");
        if (result.kind === "closure" || result.kind === "regex" || result.kind === "unavailable")
          throw new GiveUp("makes an array of functions");
        holdsObjects ||= result.kind === "virtual";
        return result;
      }
      const kept = new Confluence(out, "kept");
      applyValue(frame, callback, args, (verdict) => branchOnTruth(out, verdict, () => kept.arrive(), skip));
      if (!kept.join()) throw new GiveUp("filters out every element");
      return item;
    });
  };

  const derived: Sequence = { ...base, element, filtered: base.filtered || method !== "map" };
  const rehearse = (): boolean => out.rehearse(() => forEachElement(out, derived, (_element, next) => next()));
  if (!rehearse()) {
    // What often stands in the way is a change of case or a cut, and the whole text can be checked for it beforehand.
    const { text } = base;
    if (!text) throw new GiveUp(out.failure);
    const checks = [
      (): void => requireRegularCase(out, text, "lowerCase"),
      (): void => requireRegularCase(out, text, "upperCase"),
      (): void => requireAscii(out, text),
    ];
    const helps = (check: () => void): boolean =>
      out.attempt(() => {
        check();
        if (!rehearse()) throw new GiveUp(out.failure);
        return true;
      }) ?? false;
    if (!checks.some(helps)) throw new GiveUp(out.failure);
  }
  return out.create({ ...derived, holdsObjects });
}

/** For a `flatMap` whose callback gives one element or none. */
function onlyItem(frame: Frame, callback: Value, args: readonly Value[], skip: () => void): Value {
  const { out } = frame;
  const given = new Confluence(out, "given");
  applyValue(frame, callback, args, (results) => {
    const view = out.look(results);
    if (view.kind !== "tuple" || view.items.length > 1) throw new GiveUp("gathers several results in one pass");
    if (view.items.length === 0) skip();
    else given.arrive(view.items[0]);
  });
  return given.result();
}

function withPast(out: Emitter, past: Pick<State, "variables" | "objects">, run: () => Value): Value {
  const { effectsAllowed, size, work } = out;
  const noteCount = out.notes.length;
  const present = {
    variables: new Map(out.state.variables),
    objects: new Map(out.state.objects),
    fallback: out.state.fallback,
  };
  const lay = (over: typeof past): void => {
    for (const [variable, value] of over.variables) out.state.variables.set(variable, value);
    for (const [object, contents] of over.objects) out.state.objects.set(object, contents);
  };
  lay(past);
  out.state.fallback = undefined;
  out.effectsAllowed = false;
  // It has been rehearsed, and must not now fail for lack of room.
  out.size = out.work = 0;
  try {
    const result = run();
    const isUnchanged = <K>(before: ReadonlyMap<K, unknown>, after: ReadonlyMap<K, unknown>): boolean =>
      [...before].every(([key, value]) => after.get(key) === value);
    if (!isUnchanged(past.variables, out.state.variables) || !isUnchanged(past.objects, out.state.objects))
      throw new GiveUp("changes something from inside a callback");
    lay(present);
    if (!out.rehearsing) out.notes.length = noteCount;
    out.state.fallback = present.fallback;
    return result;
  } finally {
    out.effectsAllowed = effectsAllowed;
    out.size += size;
    out.work += work;
  }
}
