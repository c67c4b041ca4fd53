import { Confluence } from "../confluence.js";
import { GiveUp, type Emitter } from "../emitter.js";
import {
  constant,
  UNAVAILABLE,
  UNDEFINED,
  wholeNumber,
  type Contents,
  type Scalar,
  type Tuple,
  type Value,
  type Variable,
} from "../values.js";
import { applyCallback, applyValue } from "./calls.js";
import { equals } from "./compare.js";
import { expectType, pin, toText } from "./convert.js";
import { storable, type Frame } from "./frame.js";
import { forEachItem } from "./loops.js";
import { field, readMember } from "./members.js";
import { arithmetic, concatenate } from "./operators.js";
import { settle } from "./outside.js";
import { deriveSequence, holdsTexts, sliceArray } from "./sequences.js";
import { branchOnTruth } from "./truth.js";

const MAX_TUPLE_ITEMS = 32;

/** The receiver is an unmade array, or a captured one. */
export function callArrayMethod(frame: Frame, array: Value, name: string, args: readonly Value[]): Value {
  const { out } = frame;
  const view = out.look(array);
  const [first = UNDEFINED] = args;
  const refuse = (): never => {
    throw new GiveUp(`calls an array's \`${name}\``);
  };
  switch (name) {
    case "slice":
      return sliceArray(out, array, args);
    case "at": {
      const index = wholeNumber(settle(out, first)) ?? refuse();
      const position = index < 0 ? arithmetic(out, "+", lengthOf(out, array), constant(index)) : constant(index);
      return readMember(out, array, position, "");
    }
    case "push": {
      if (array.kind !== "virtual" || view.kind !== "tuple" || view.items.length >= MAX_TUPLE_ITEMS) return refuse();
      const items = [...view.items, ...args.map((arg) => field(out, array, arg, "item"))];
      out.state.objects.set(array, { kind: "tuple", items });
      return constant(items.length);
    }
    case "pop":
    case "shift": {
      if (array.kind !== "virtual" || view.kind === "code") return refuse();
      const item = callArrayMethod(frame, array, "at", [constant(name === "pop" ? -1 : 0)]);
      const rest = sliceArray(out, array, name === "pop" ? [constant(0), constant(-1)] : [constant(1)]);
      out.state.objects.set(array, out.look(rest) as Contents);
      return item;
    }
    case "join": {
      const between = args.length === 0 ? "," : first.kind === "constant" ? first.value : undefined;
      if (view.kind === "sequence" && typeof between === "string" && between.isWellFormed() && holdsTexts(out, view))
        return { kind: "rope", parts: [{ kind: "joined", texts: view, separator: between }] };
      if (view.kind !== "tuple" || view.items.some((item) => !isJoinable(out, item))) return refuse();
      const separator = args.length === 0 ? constant(",") : isJoinable(out, first) ? toText(out, first) : refuse();
      return concatenate(
        out,
        view.items.flatMap((item, index) => (index === 0 ? [item] : [separator, item])),
      );
    }
    case "includes":
      if (
        view.kind !== "tuple" ||
        args.length !== 1 ||
        !view.items.every((item) => item.kind === "constant" && !Number.isNaN(item.value))
      )
        return refuse();
      return search(frame, array, true, (item, _index, arrive) => arrive(equals(out, first, item, "===")));
    case "some":
    case "every":
      return search(frame, array, name === "some", (item, index, arrive) =>
        applyValue(frame, first, [item, index, UNAVAILABLE], arrive),
      );
    case "reduce":
      return args.length === 2
        ? reduce(frame, array, first, args[1], 0)
        : reduce(frame, array, first, firstItem(out, array), 1);
    case "forEach":
      eachPresent(out, array, (item, index) => (applyCallback(frame, first, [item, index, UNAVAILABLE]), true));
      return UNDEFINED;
    case "map":
      return view.kind === "sequence" ? deriveSequence(frame, view, name, first) : mapItems(frame, array, first);
    case "flatMap":
      if (view.kind === "sequence") return deriveSequence(frame, view, name, first);
      return view.kind === "tuple" ? flatMapItems(frame, array, first) : refuse();
    case "filter":
      return view.kind === "sequence" ? deriveSequence(frame, view, name, first) : refuse();
    default:
      return refuse();
  }
}

/** `join` writes null and undefined as nothing. */
function isJoinable(out: Emitter, value: Value): boolean {
  const view = out.look(value);
  if (view.kind === "constant") return view.value !== null && view.value !== undefined;
  return (
    view.kind === "text" ||
    view.kind === "rope" ||
    (view.kind === "code" && view.type !== "unknown" && view.type !== "primitive")
  );
}

function lengthOf(out: Emitter, array: Value): Scalar {
  return expectType(out, readMember(out, array, constant("length"), ""), "number");
}

/** These methods skip a real array's holes, which are left to the general path. */
function present(out: Emitter, array: Value, item: Value): Value {
  if (out.look(array).kind === "code" && item.kind === "code") out.guardOnce(`${pin(out, item).source} !== undefined`);
  return item;
}

function eachPresent(
  out: Emitter,
  array: Value,
  pass: (item: Value, index: Scalar, breaks: Confluence) => boolean,
  from: number = 0,
): boolean {
  const before = out.look(array);
  return forEachItem(
    out,
    array,
    (item, index, breaks) => {
      const goesOn = pass(present(out, array, item), index, breaks);
      // Unlike `for…of`, these methods do not see what is pushed meanwhile.
      const after = out.look(array);
      const isResized =
        before.kind === "tuple"
          ? (after as Tuple).items?.length !== before.items.length
          : before.kind === "sequence" && after !== before;
      if (goesOn && isResized) throw new GiveUp("changes an array that it is reading");
      return goesOn;
    },
    from,
  );
}

function firstItem(out: Emitter, array: Value): Value {
  const view = out.look(array);
  if (view.kind === "tuple" && view.items.length === 0) throw new GiveUp("reduces an empty array");
  return present(out, array, readMember(out, array, constant(0), ""));
}

function mapItems(frame: Frame, array: Value, callback: Value): Value {
  const { out } = frame;
  const length = wholeNumber(settle(out, lengthOf(out, array))) ?? Infinity;
  if (length > MAX_TUPLE_ITEMS) throw new GiveUp("maps a long array");
  const items = Array.from({ length }, (_, index) => {
    if (((out.look(array) as Partial<Tuple>).items?.length ?? length) < length)
      throw new GiveUp("changes an array that it is reading");
    const item = present(out, array, readMember(out, array, constant(index), ""));
    return storable(applyCallback(frame, callback, [item, constant(index), UNAVAILABLE]), "item");
  });
  return out.create({ kind: "tuple", items });
}

function flatMapItems(frame: Frame, array: Value, callback: Value): Value {
  const { out } = frame;
  const before = out.look(array);
  const parts = (out.look(mapItems(frame, array, callback)) as Tuple).items.map((part) => out.look(part));
  if (out.look(array) !== before || !parts.every((part) => part.kind === "tuple"))
    throw new GiveUp("gathers an unknown number of results");
  return out.create({ kind: "tuple", items: parts.flatMap((part) => part.items) });
}

function reduce(frame: Frame, array: Value, callback: Value, initial: Value, from: number): Value {
  const { out } = frame;
  const total: Variable = { name: "total", mutable: true, serial: ++out.serial };
  out.state.variables.set(total, storable(initial, total.name));
  eachPresent(
    out,
    array,
    (item, index) => {
      const result = applyCallback(frame, callback, [out.state.variables.get(total)!, item, index, UNAVAILABLE]);
      out.state.variables.set(total, storable(result, total.name));
      return true;
    },
    from,
  );
  return out.state.variables.get(total)!;
}

/** Stops at the first item whose verdict is `wanted`, and says so as `some` does, or as `every` does. */
function search(
  frame: Frame,
  array: Value,
  wanted: boolean,
  judge: (item: Value, index: Scalar, arrive: (verdict: Value) => void) => void,
): Value {
  const { out } = frame;
  const results = new Confluence(out, "searched");
  const ends = eachPresent(out, array, (item, index) => {
    const others = new Confluence(out);
    const [stop, goOn] = [(): void => results.arrive(constant(wanted)), (): void => others.arrive()];
    judge(item, index, (verdict) => branchOnTruth(out, verdict, wanted ? stop : goOn, wanted ? goOn : stop));
    return others.join() !== undefined;
  });
  if (ends) results.arrive(constant(!wanted));
  return results.result();
}
