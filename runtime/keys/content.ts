// What a key is made of. Hashing, equality and order all read keys through this file, so they cannot disagree.
import type { TravellingClass } from "../codec/types.js";
import { RddcError } from "../errors.js";

/** The kinds of key, in their natural order. */
export const Rank = {
  undefined: 0,
  null: 1,
  boolean: 2,
  numeric: 3,
  string: 4,
  date: 5,
  bytes: 6,
  array: 7,
  record: 8,
  instance: 9,
} as const;
export type Rank = (typeof Rank)[keyof typeof Rank];

export type Fields = Readonly<Record<string, unknown>>;

const MAX_KEY_DEPTH = 500;

export function rankOf(key: unknown): Rank {
  switch (typeof key) {
    case "number":
    case "bigint":
      return Rank.numeric;
    case "string":
      return Rank.string;
    case "boolean":
      return Rank.boolean;
    case "undefined":
      return Rank.undefined;
    case "object": {
      if (key === null) return Rank.null;
      if (Array.isArray(key)) return Rank.array;
      const prototype: unknown = Object.getPrototypeOf(key);
      if (prototype === Object.prototype || prototype === null) return Rank.record;
      if (key instanceof Date) return Rank.date;
      return key instanceof Uint8Array ? Rank.bytes : Rank.instance;
    }
    default:
      throw invalidKey(`A ${typeof key} cannot be a key, or part of one: it has no content to compare.`);
  }
}

/** The depth of a key's parts, given the key's own. */
export function deeper(depth: number): number {
  if (depth < MAX_KEY_DEPTH) return depth + 1;
  throw invalidKey(`A key contains itself, or is nested more than ${MAX_KEY_DEPTH} levels deep.`);
}

function invalidKey(cause: string): RddcError {
  return new RddcError("invalid-key", `${cause} Key by something that identifies it, such as an id or a name.`);
}

// Keys are compared where no class table is at hand, so these are for the whole thread.
const classNames = new WeakMap<object, string>();
const encoders = new Map<unknown, (instance: unknown) => unknown>();

/**
 * A worker may hold several copies of one class, which their name makes one. A registered class's fields may be
 * private, so its instances compare by their encoded form.
 */
export function describeKeyClass({ name, prototype, codec }: TravellingClass): void {
  classNames.set(prototype, name);
  if (codec) encoders.set(name, (instance) => codec.encode(instance));
}

/** The same for two instances exactly when they are of one class. */
export function classIdentity(instance: object): string | object {
  const prototype = Object.getPrototypeOf(instance) as object;
  return classNames.get(prototype) ?? prototype;
}

/** Without the file that a project class's name starts with. */
export function className(instance: object): string {
  const identity = classIdentity(instance);
  return typeof identity === "string" ? identity.replace(/.*#/s, "") : String(identity.constructor?.name);
}

/** An instance's content: `parts` are keys themselves, and their order counts only if `ordered`. */
export interface Content {
  readonly parts: readonly unknown[];
  readonly ordered: boolean;
}

export function contentOf(instance: object): Content {
  const encode = encoders.get(classIdentity(instance));
  if (encode) return { parts: [encode(instance)], ordered: true };
  if (instance instanceof Map || instance instanceof Set) return { parts: [...instance], ordered: false };
  return { parts: orderedParts(instance), ordered: true };
}

function orderedParts(instance: object): readonly unknown[] {
  if (instance instanceof RegExp || instance instanceof URL || instance instanceof URLSearchParams) {
    return [String(instance)];
  }
  if (instance instanceof Error) return [instance.name, instance.message, { ...instance }];
  if (instance instanceof ArrayBuffer) return [new Uint8Array(instance)];
  if (ArrayBuffer.isView(instance)) {
    if (instance instanceof DataView)
      return [new Uint8Array(instance.buffer, instance.byteOffset, instance.byteLength)];
    return Array.from(instance as Float64Array);
  }
  if (instance instanceof Number || instance instanceof String || instance instanceof Boolean) {
    return [instance.valueOf()];
  }
  if (instance instanceof BigInt) return [instance.valueOf()];
  return [{ ...instance }];
}
