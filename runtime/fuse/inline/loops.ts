// Loops inside a closure. A short one of known length is unrolled, which lets the arrays that it indexes stay unmade.
import { bare } from "../code/syntax.js";
import { Confluence } from "../confluence.js";
import { GiveUp, type Emitter, type State } from "../emitter.js";
import { materialise } from "../materialise.js";
import { code, commonType, constant, hasFields, hasNames, isSameLayout, isSameValue, typeOf } from "../values.js";
import type { Scalar, ScalarType, Tuple, Value, Variable } from "../values.js";
import { compare } from "./compare.js";
import { expectType, pin } from "./convert.js";
import { readMember } from "./members.js";
import { arithmetic } from "./operators.js";
import { branchOnTruth } from "./truth.js";

const MAX_UNROLLED_PASSES = 32;
const MAX_UNROLLED_SIZE = 2500;

export interface LoopParts {
  test(yes: Confluence, no: Confluence): void;
  /** Writes the body. Returns whether control can reach its end. */
  pass(breaks: Confluence): boolean;
}

/** Returns whether control can get past the loop. */
export function emitLoop(out: Emitter, parts: LoopParts): boolean {
  const unrolled = out.attempt(() => ({ ends: unroll(out, parts) }));
  if (unrolled) return unrolled.ends;
  const loop = new CarriedLoop(out, parts);
  for (;;) {
    const written = out.attempt(() => ({ ends: loop.emit() }));
    if (written) return written.ends;
    if (!loop.hasLearned) throw new GiveUp(out.failure);
  }
}

/** Loops over an array, reading its length anew for each pass as its iterator would. */
export function forEachItem(
  out: Emitter,
  array: Value,
  pass: (item: Value, index: Scalar, breaks: Confluence) => boolean,
  from: number = 0,
): boolean {
  const view = out.look(array);
  if (view.kind === "code") {
    if (view.seen && !Array.isArray(view.seen.value)) throw new GiveUp("loops over what is not an array");
    out.guardOnce(`Array.isArray(${pin(out, view).source})`);
  } else if (view.kind !== "tuple" && view.kind !== "sequence") throw new GiveUp("loops over what is not an array");
  const counter: Variable = { name: "i", mutable: true, serial: ++out.serial };
  const index = (): Scalar => out.state.variables.get(counter) as Scalar;
  out.state.variables.set(counter, constant(from));
  return emitLoop(out, {
    test(yes, no) {
      const length = expectType(out, readMember(out, array, constant("length"), ""), "number");
      branchOnTruth(
        out,
        compare(out, "<", index(), length),
        () => yes.arrive(),
        () => no.arrive(),
      );
    },
    pass(breaks) {
      const current = index();
      out.state.variables.set(counter, arithmetic(out, "+", current, constant(1)));
      return pass(readMember(out, array, current, ""), current, breaks);
    },
  });
}

function unroll(out: Emitter, parts: LoopParts): boolean {
  const breaks = new Confluence(out);
  const { size } = out;
  for (let passes = 0; ; passes++) {
    const [yes, no] = [new Confluence(out), new Confluence(out)];
    out.unrolling = true;
    parts.test(yes, no);
    out.unrolling = false;
    if (yes.arrivals.length === 0) {
      if (no.join()) breaks.arrive();
      break;
    }
    if (no.arrivals.length > 0 || passes === MAX_UNROLLED_PASSES || out.size - size > MAX_UNROLLED_SIZE)
      throw new GiveUp("has a long loop");
    yes.join();
    if (!parts.pass(breaks)) break;
  }
  return breaks.join() !== undefined;
}

/** A variable, or a field of an unmade object. */
interface Slot {
  readonly hint: string;
  get(state: State): Value;
  set(state: State, value: Value): void;
}

/** A real loop. What it changes is kept in `let`s; which those are, and their types, is learned by trying. */
class CarriedLoop {
  hasLearned: boolean = false;
  private readonly out: Emitter;
  private readonly parts: LoopParts;
  private readonly slots: readonly Slot[];
  private readonly carried = new Map<Slot, ScalarType>();
  private hasEffects = false;

  constructor(out: Emitter, parts: LoopParts) {
    this.out = out;
    this.parts = parts;
    this.slots = slotsOf(out.state);
  }

  emit(): boolean {
    const { out, carried } = this;
    this.hasLearned = false;
    const names = new Map<Slot, string>();
    for (const slot of carried.keys()) {
      const initial = out.read(materialise(out, slot.get(out.state)));
      names.set(slot, out.names.local(slot.hint));
      out.line(`let ${names.get(slot)} = ${bare(initial)};`);
    }
    if (this.hasEffects) out.state.fallback = undefined;
    const entry = out.state;
    let ends = false;
    out.loop("inner", "for (;;)", (label) => {
      for (const [slot, type] of carried) slot.set(out.state, out.declare(type, names.get(slot)!, slot.hint));
      const close = (keyword: "break" | "continue"): void => {
        this.carry(entry, names);
        out.jump(keyword, label);
      };
      const [yes, breaks] = [new Confluence(out), new Confluence(out)];
      this.parts.test(yes, breaks);
      if (yes.join() && this.parts.pass(breaks)) close("continue");
      for (const arrival of breaks.arrivals) {
        out.resume(arrival);
        close("break");
        ends = true;
      }
    });
    if (this.hasLearned) throw new GiveUp("has a loop that does not settle");
    for (const [slot, type] of carried) slot.set(out.state, code(type, names.get(slot)!));
    return ends;
  }

  private carry(entry: State, names: ReadonlyMap<Slot, string>): void {
    const { out, carried } = this;
    if (entry.fallback && !out.state.fallback) this.hasEffects = this.hasLearned = true;
    for (const [object, contents] of entry.objects) {
      const now = out.state.objects.get(object);
      if (now !== contents && !(now && isSameLayout(now, contents)))
        this.refuse("grows an array or lets an object escape inside a loop");
    }
    for (const slot of this.slots) {
      const [before, now] = [slot.get(entry), slot.get(out.state)];
      if (!names.has(slot) && isSameValue(before, now)) continue;
      if ([before, now].some((value) => value.kind === "virtual"))
        this.refuse("keeps an object from one pass of a loop to the next");
      const scalar = materialise(out, now);
      const type = commonType([carried.get(slot) ?? typeOf(out.look(before)), typeOf(out.look(scalar))]);
      if (type !== carried.get(slot)) this.hasLearned = true;
      carried.set(slot, type);
      if (names.has(slot)) out.line(`${names.get(slot)} = ${bare(out.read(scalar))};`);
    }
  }

  private refuse(reason: string): never {
    this.hasLearned = false;
    throw new GiveUp(reason);
  }
}

function slotsOf({ variables, objects }: State): Slot[] {
  const ofVariables = [...variables.keys()]
    .filter(({ mutable }) => mutable)
    .map((variable): Slot => ({
      hint: variable.name,
      get: (state) => state.variables.get(variable)!,
      set: (state, value) => void state.variables.set(variable, value),
    }));
  const ofFields = [...objects].flatMap(([object, contents]) =>
    (hasFields(contents) ? contents.items : []).map((_, index): Slot => ({
      hint: hasNames(contents) ? contents.names[index] : "item",
      get: (state) => (state.objects.get(object) as Tuple).items[index],
      set(state, value) {
        const now = state.objects.get(object) as Tuple;
        state.objects.set(object, { ...now, items: now.items.with(index, value) });
      },
    })),
  );
  return [...ofVariables, ...ofFields];
}
