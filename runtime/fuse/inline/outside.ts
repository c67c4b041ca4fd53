// Values from outside a closure. The loop is written with the task's own captures at hand, so it can be specialised
// to them: what cannot change is simply used, and what could is guarded.
import { types } from "node:util";
import { literal, propertyAccess } from "../code/syntax.js";
import { GiveUp, type Emitter } from "../emitter.js";
import type { Primitive } from "../template.js";
import { code, constant, typeOfValue, type Code, type Scalar, type Value } from "../values.js";

/** A longer string is not copied into the loop's text. */
const MAX_INLINE_STRING = 64;
const GLOBALS: Readonly<Record<string, unknown>> = {
  Array,
  Boolean,
  Date,
  JSON,
  Math,
  Number,
  Object,
  String,
  isFinite,
  isNaN,
  parseFloat,
  parseInt,
};
const GLOBAL_CONSTANTS: Readonly<Record<string, Primitive>> = { undefined, NaN, Infinity };
const NAMESPACES: ReadonlySet<unknown> = new Set(Object.values(GLOBALS));

/** Any other global must be a function, which is taken not to be replaced while a task runs. */
export function globalValue(out: Emitter, name: string): Value {
  if (Object.hasOwn(GLOBAL_CONSTANTS, name)) return constant(GLOBAL_CONSTANTS[name]);
  if (Object.hasOwn(GLOBALS, name)) return certain(GLOBALS[name], name);
  const value: unknown = Object.hasOwn(globalThis, name) ? Reflect.get(globalThis, name) : undefined;
  if (typeof value !== "function" || name === "eval") throw new GiveUp(`uses \`${name}\``);
  return certain(value, out.import(value, name));
}

/** Numbers stay out of the text, since they tend to differ between the iterations of an algorithm, which share a loop. */
export function capturedValue(out: Emitter, value: unknown, name: string): Scalar {
  const isShortString = typeof value === "string" && value.length <= MAX_INLINE_STRING;
  if (isShortString || typeof value === "boolean" || value === null || value === undefined) return constant(value);
  return certain(value, out.import(value, name));
}

function certain(value: unknown, source: string): Code {
  return { ...code(typeOfValue(value), source), seen: { value, certain: true } };
}

/** Looks a property up without running any of the user's code. "proxy" says that only a Proxy knows. */
function lookUp(object: unknown, key: PropertyKey): PropertyDescriptor | "proxy" | undefined {
  for (let holder: unknown = Object(object); holder !== null; holder = Object.getPrototypeOf(holder)) {
    const descriptor = types.isProxy(holder) ? "proxy" : Object.getOwnPropertyDescriptor(holder, key);
    if (descriptor) return descriptor;
  }
  return undefined;
}

function peek(object: unknown, key: PropertyKey): PropertyDescriptor | undefined {
  const found = lookUp(object, key);
  return typeof found === "object" && "value" in found ? found : undefined;
}

export function inheritedProperty(prototype: object, key: string): PropertyDescriptor | undefined {
  const found = lookUp(prototype, key);
  if (found === "proxy") throw new GiveUp("inherits from a Proxy");
  return found;
}

/** Whether assigning to this name gives an object with this prototype a field of its own. */
export function isFreeName(prototype: object, key: string): boolean {
  const found = lookUp(prototype, key);
  return found === undefined || (found !== "proxy" && found.writable === true);
}

/** A property of an object that the fuser can see, if it is one that cannot change. */
export function fixedProperty(out: Emitter, { seen, source }: Code, key: string | number): Value | undefined {
  if (!seen?.certain) return undefined;
  const property = peek(seen.value, key);
  if (!property) return undefined;
  if (NAMESPACES.has(seen.value)) return certain(property.value, propertyAccess(source as string, key));
  const isFixed = !property.writable && !property.configurable && Object.hasOwn(Object(seen.value) as object, key);
  return isFixed ? capturedValue(out, property.value, key === "value" ? (source as string) : String(key)) : undefined;
}

/** What a property holds now, which a guard may confirm later. */
export function seenProperty({ seen }: Code, key: string | number): Code["seen"] {
  const property = seen && peek(seen.value, key);
  return property && { value: property.value, certain: false };
}

/** The very value that was seen, after a guard if need be. */
export function confirm(out: Emitter, value: Code): unknown {
  const { seen } = value;
  if (!seen) throw new GiveUp("depends on a value that is not known in advance");
  if (!seen.certain) {
    const isLiteral = typeOfValue(seen.value) !== "unknown";
    out.guardOnce(
      `${out.read(value)} === ${isLiteral ? literal(seen.value as Primitive) : out.import(seen.value, "expected")}`,
    );
  }
  return seen.value;
}

/** As a constant if it is a short string or a whole number that has been seen, for use as a key, an index or a bound. */
export function settle(out: Emitter, value: Value): Value {
  const seen = value.kind === "code" ? value.seen?.value : undefined;
  const isSettled = typeof seen === "string" ? seen.length <= MAX_INLINE_STRING : Number.isInteger(seen);
  if (value.kind !== "code" || !isSettled || (!value.seen?.certain && !out.state.fallback)) return value;
  return constant(confirm(out, value) as Primitive);
}
