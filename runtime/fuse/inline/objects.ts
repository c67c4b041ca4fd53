// `Object.keys` and its kin, over objects and arrays that have not been made.
import { GiveUp, type Emitter } from "../emitter.js";
import { constant, hasNames, UNDEFINED, type PlainRecord, type Value } from "../values.js";
import { storable } from "./frame.js";
import { withProperty } from "./members.js";
import { settle } from "./outside.js";

function itemsOf(out: Emitter, array: Value): readonly Value[] {
  const view = out.look(array);
  if (view.kind !== "tuple") throw new GiveUp("is given an array of unknown length");
  return view.items;
}

export function fromEntries(out: Emitter, [entries = UNDEFINED]: readonly Value[]): Value {
  let record: PlainRecord = { kind: "record", names: [], items: [] };
  for (const entry of itemsOf(out, entries)) {
    const [key = UNDEFINED, value = UNDEFINED] = itemsOf(out, entry);
    const name = settle(out, key);
    if (name.kind !== "constant") throw new GiveUp("is given a name that is not known in advance");
    record = withProperty(record, String(name.value), storable(value, String(name.value)));
  }
  return out.create(record);
}

export function listFields(out: Emitter, object: Value, what: "keys" | "values" | "entries"): Value {
  const view = out.look(object);
  // An object lists names like "1" first.
  if (!hasNames(view) || view.names.some((name) => /^\d+$/.test(name)))
    throw new GiveUp("is given an object of unknown layout");
  const items = view.names.map((name, index) => {
    if (what === "entries") return out.create({ kind: "tuple", items: [constant(name), view.items[index]] });
    return what === "keys" ? constant(name) : view.items[index];
  });
  return out.create({ kind: "tuple", items });
}

/** The `rest` of `{ a, b, ...rest }`. */
export function withoutFields(out: Emitter, object: Value, taken: readonly string[]): Value {
  const view = out.look(object);
  if (!hasNames(view)) throw new GiveUp("takes the rest of an object of unknown layout");
  const isLeft = (_: unknown, index: number): boolean => !taken.includes(view.names[index]);
  return out.create({ kind: "record", names: view.names.filter(isLeft), items: view.items.filter(isLeft) });
}
