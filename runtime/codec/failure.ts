// What a task threw must reach the driver whatever it is, so here, and only here, parts are dropped.
import { inspect } from "node:util";
import { builtInOf } from "./built-ins.js";
import type { ValueCodec } from "./types.js";
import { createValueCodec, NO_CLASSES } from "./value-codec.js";

const MAX_DEPTH = 6;
const DROPPED = Symbol("dropped");

const classless = createValueCodec(NO_CLASSES);

/** Never fails. The bytes are the caller's to keep. */
export function packThrown(codec: ValueCodec, thrown: unknown): Uint8Array {
  // The second form serves a reader that lacks one of the classes in the first.
  const forms = [codec, classless].map((each) => new Uint8Array(packSalvaged(each, thrown)));
  return new Uint8Array(classless.pack(forms, "the error"));
}

export function unpackThrown(codec: ValueCodec, bytes: Uint8Array): unknown {
  const [exact, withoutClasses] = classless.unpack(bytes) as Uint8Array[];
  try {
    return codec.unpack(exact);
  } catch {
    return classless.unpack(withoutClasses);
  }
}

function packSalvaged(codec: ValueCodec, thrown: unknown): Uint8Array {
  try {
    const salvaged = salvage(codec, thrown, new Map(), 0);
    return codec.pack(salvaged === DROPPED ? inspect(thrown) : salvaged, "the error");
  } catch {
    return classless.pack(new Error("The task threw a value that cannot be read."), "the error");
  }
}

/** The value if it travels; else a copy of its parts that do. */
function salvage(codec: ValueCodec, value: unknown, copies: Map<object, object>, depth: number): unknown {
  if (succeeds(() => codec.pack(value, "the error"))) return value;
  if (typeof value !== "object" || value === null || depth > MAX_DEPTH) return DROPPED;
  if (copies.has(value)) return copies.get(value);
  const copy = emptyCopy(codec, value);
  if (!copy) return DROPPED;
  copies.set(value, copy);

  // A library's error may inherit these, from a prototype that stays behind.
  const inherited = value instanceof Error ? ["name", "message", "stack", "code"].filter((name) => name in value) : [];
  for (const name of new Set([...inherited, ...Object.getOwnPropertyNames(value)])) {
    succeeds(() => {
      const part = salvage(codec, Reflect.get(value, name), copies, depth + 1);
      if (part === DROPPED || (name in copy && part === Reflect.get(copy, name))) return;
      const enumerable = Object.prototype.propertyIsEnumerable.call(value, name);
      Object.defineProperty(copy, name, { value: part, enumerable, writable: true, configurable: true });
    });
  }
  return copy;
}

function emptyCopy(codec: ValueCodec, value: object): object | undefined {
  if (Array.isArray(value)) return new Array<unknown>(value.length);
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Object.prototype || prototype === null) return {};
  const type = codec.classes.byPrototype(prototype);
  const keepsClass = type !== undefined && !type.codec;
  if (!(value instanceof Error) && !keepsClass) return undefined;
  const copy = value instanceof Error ? builtInOf(value)!.create() : {};
  return keepsClass ? (Object.setPrototypeOf(copy, prototype) as object) : copy;
}

function succeeds(attempt: () => unknown): boolean {
  try {
    attempt();
    return true;
  } catch {
    return false;
  }
}
