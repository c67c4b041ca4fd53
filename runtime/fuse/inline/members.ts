// Reading and writing properties.
import { types } from "node:util";
import { bare, propertyAccess } from "../code/syntax.js";
import { GiveUp, type Emitter } from "../emitter.js";
import { materialise } from "../materialise.js";
import { code, constant, hasNames, typeOf, UNDEFINED, wholeNumber } from "../values.js";
import type { Code, Instance, PlainRecord, Tuple, Value } from "../values.js";
import { expectPrimitive, expectType, pin } from "./convert.js";
import { storable } from "./frame.js";
import {
  capturedValue,
  confirm,
  fixedProperty,
  inheritedProperty,
  isFreeName,
  seenProperty,
  settle,
} from "./outside.js";
import { elementAt, lengthOf } from "./sequences.js";
import { characterAt, textLength } from "./text-slice.js";

export function readMember(out: Emitter, object: Value, computedKey: Value, site: string): Value {
  const view = out.look(object);
  const key = view.kind === "code" ? computedKey : settle(out, computedKey);
  const name = key.kind === "constant" ? key.value : undefined;
  switch (view.kind) {
    case "tuple":
      if (name === "length") return constant(view.items.length);
      if (wholeNumber(key) !== undefined) return view.items[wholeNumber(key)!] ?? UNDEFINED;
      throw new GiveUp("reads an array of its own at a place that is not known in advance");
    case "record":
    case "sparse":
      if (typeof name === "string" && (view.names.includes(name) || !(name in Object.prototype))) {
        return view.items[view.names.indexOf(name)] ?? UNDEFINED;
      }
      throw new GiveUp("reads an object of its own by a name that is not known in advance");
    case "instance": {
      if (typeof name !== "string") throw new GiveUp("reads an instance by a name that is not known in advance");
      if (view.names.includes(name)) return view.items[view.names.indexOf(name)];
      const inherited = inheritedProperty(view.prototype, name);
      if (inherited && !("value" in inherited)) throw new GiveUp(`uses the accessor \`${name}\``);
      return capturedValue(out, inherited?.value, name);
    }
    case "sequence":
      return name === "length" ? lengthOf(out, view) : elementAt(out, view, expectType(out, key, "number"));
    case "text":
      return name === "length" ? textLength(out, view) : characterAt(out, view, expectType(out, key, "number"));
    case "constant":
    case "rope":
    case "code": {
      const receiver = materialise(out, object);
      if (typeOf(view) === "string" && name === "length") return code("number", () => `${out.read(receiver)}.length`);
      if (view.kind === "code" && !["number", "boolean"].includes(view.type)) return readReal(out, view, key, site);
    }
  }
  throw new GiveUp(`reads a property of a ${view.kind}`);
}

/** The heap can change, so this is read at once. */
function readReal(out: Emitter, object: Code, key: Value, site: string): Value {
  const scalar = expectPrimitive(out, key);
  const name =
    scalar.kind === "constant" && ["string", "number"].includes(typeof scalar.value)
      ? (scalar.value as string | number)
      : undefined;
  const fixed = name === undefined ? undefined : fixedProperty(out, object, name);
  if (fixed) return fixed;
  const hint = typeof name === "string" ? name : "item";
  const mirrored = name === undefined ? undefined : out.mirrored?.read(object, name, hint);
  if (mirrored) return mirrored;
  const seen = name === undefined ? undefined : seenProperty(object, name);
  if (!seen || !object.seen?.certain) out.runsUserCode = true;
  if (out.catching && !seen && object.type !== "string") throw new GiveUp("may run a getter inside `try`");
  const { source } = pin(out, object);
  const isPresent = `${source} != null`;
  if (!object.seen?.certain && object.type !== "string" && !out.state.facts.has(isPresent)) {
    if (out.state.fallback) out.guardOnce(isPresent);
    else out.effect("reads a property of what may be null");
  }
  const access = name === undefined ? `${source}[${bare(out.read(scalar))}]` : propertyAccess(source, name);
  const value = out.declare("unknown", access, hint, out.state.fallback ? undefined : site);
  return { ...value, seen };
}

/** `key in object`, for an unmade object or a captured one. */
export function hasProperty(out: Emitter, key: Value, object: Value): Value {
  const view = out.look(object);
  if (view.kind === "record" && key.kind === "constant") {
    const name = String(key.value);
    return constant(view.names.includes(name) || name in Object.prototype);
  }
  const seen = view.kind === "code" ? confirm(out, view) : undefined;
  if (view.kind !== "code" || typeof seen !== "object" || seen === null || types.isProxy(seen))
    throw new GiveUp("uses `in` on an object that is not known in advance");
  return out.declare("boolean", `${out.read(expectPrimitive(out, key))} in ${out.read(view)}`, "has");
}

/** Only an object that has not been made can be changed: anything else would be an effect. */
export function writeMember(out: Emitter, object: Value, computedKey: Value, value: Value): void {
  const view = out.look(object);
  const key = settle(out, computedKey);
  const index = wholeNumber(key);
  if (
    object.kind === "virtual" &&
    view.kind === "tuple" &&
    index !== undefined &&
    index >= 0 &&
    index <= view.items.length
  ) {
    out.state.objects.set(object, {
      ...view,
      items: view.items.toSpliced(index, 1, field(out, object, value, "item")),
    });
  } else if (object.kind === "virtual" && hasNames(view) && key.kind === "constant" && typeof key.value === "string") {
    if (view.kind === "instance" && !isFreeName(view.prototype, key.value))
      throw new GiveUp(`uses the accessor \`${key.value}\``);
    out.state.objects.set(object, withProperty(view, key.value, field(out, object, value, key.value)));
  } else throw new GiveUp("changes an object that exists outside it");
}

/** A cycle among objects that have not been made could never be made. */
export function field(out: Emitter, holder: Value, value: Value, name: string): Value {
  const reaches = (part: Value): boolean =>
    part === holder || ((out.look(part) as Partial<Tuple>).items?.some(reaches) ?? false);
  if (reaches(value)) throw new GiveUp("makes a cycle");
  return storable(value, name);
}

export function withProperty<T extends PlainRecord | Instance>(object: T, name: string, value: Value): T {
  const { names, items } = object;
  // An object puts names like "1" first, and treats "__proto__" as no name at all.
  if (/^\d+$/.test(name) || name === "__proto__") throw new GiveUp(`has a property named "${name}"`);
  const index = names.includes(name) ? names.indexOf(name) : names.length;
  return { ...object, names: names.toSpliced(index, 1, name), items: items.toSpliced(index, 1, value) };
}
