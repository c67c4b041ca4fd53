// Gives the instances in an element another version of their classes. What leads to such an instance is copied, since
// an earlier step may still hold it; all else stays the object that it is.
import { types } from "node:util";
import { builtInOf } from "../codec/built-ins.js";
import { flatten } from "../codec/flatten.js";
import { rebuild } from "../codec/rebuild.js";
import type { CodecExtension, TravellingClass } from "../codec/types.js";
import { isObject } from "./properties.js";
import type { Renewal } from "./renewal.js";
import { partsOf } from "./twins.js";

/** A walk over this many values is remembered, or a table that every element refers to would be walked for each. */
const LARGE = 256;
const MAX_TREE_OBJECTS = 64;

export class Renewer {
  readonly #renewal: Renewal;
  readonly #successors = new Map<object | null, TravellingClass | undefined>();
  readonly #ordinary = new Map<TravellingClass, boolean>();
  readonly #remembered = new WeakMap<object, object>();

  constructor(renewal: Renewal) {
    this.#renewal = renewal;
  }

  renew(element: unknown): unknown {
    if (typeof element !== "object" || element === null) return element;
    return this.#settled(element) ?? this.#renewTree(element, []) ?? this.#renewGraph(element);
  }

  #successorOf(value: object): TravellingClass | undefined {
    const prototype = Object.getPrototypeOf(value) as object | null;
    const known = this.#successors.get(prototype);
    if (known || this.#successors.has(prototype)) return known;
    const successor = prototype ? this.#renewal.successorOf(prototype) : undefined;
    this.#successors.set(prototype, successor);
    return successor;
  }

  /** What `value` becomes, if that takes no looking inside. */
  #settled(value: object): object | undefined {
    if (typeof value === "function" || ArrayBuffer.isView(value) || types.isProxy(value)) return value;
    return this.#renewal.twinOf(value) ?? this.#remembered.get(value);
  }

  /** The usual element: a few arrays, records and ordinary instances, none of them met twice. Undefined for any other. */
  #renewTree(value: object, seen: object[]): object | undefined {
    if (seen.includes(value) || seen.push(value) > MAX_TREE_OBJECTS) return undefined;
    const prototype = Object.getPrototypeOf(value) as object | null;
    if (prototype === Array.prototype) {
      const items = value as unknown[];
      if (items.length >= LARGE) return undefined;
      if (!items.some(isObject)) return items;
    }
    const successor = this.#successorOf(value);
    if (prototype === Date.prototype) return value;
    if (
      successor ? !this.#isOrdinary(value, successor) : prototype !== Object.prototype && prototype !== Array.prototype
    )
      return undefined;
    const parts = Object.values(value) as unknown[];
    let changed = successor !== undefined;
    for (let at = 0; at < parts.length; at++) {
      const part = parts[at];
      if (!isObject(part)) continue;
      if (typeof part === "function") return undefined;
      parts[at] = this.#settled(part) ?? this.#renewTree(part, seen);
      if (parts[at] === undefined) return undefined;
      changed ||= parts[at] !== part;
    }
    if (!changed) return value;
    const keys = Object.keys(value);
    const isArray = prototype === Array.prototype;
    if (!Object.isExtensible(value) || Reflect.ownKeys(value).length !== keys.length + Number(isArray))
      return undefined;
    if (isArray) return parts.length === (value as unknown[]).length ? parts : undefined;
    const copy = Object.create(successor?.prototype ?? prototype) as Record<string, unknown>;
    for (let at = 0; at < keys.length; at++) {
      // Assigning would call a setter of that name.
      if (keys[at] in copy) return undefined;
      copy[keys[at]] = parts[at];
    }
    return copy;
  }

  #isOrdinary(value: object, successor: TravellingClass): boolean {
    let isOrdinary = this.#ordinary.get(successor);
    if (isOrdinary === undefined) {
      const isCopiedByFields = !successor.codec && this.#typeOf(value) !== undefined;
      this.#ordinary.set(
        successor,
        (isOrdinary = isCopiedByFields && builtInOf(value)?.prototype === Object.prototype),
      );
    }
    return isOrdinary;
  }

  /** Undefined for an instance with #private members and no codec, or of a library's class. */
  #typeOf(value: object): TravellingClass | undefined {
    return this.#renewal.classes.byPrototype(Object.getPrototypeOf(value) as object);
  }

  #renewGraph(root: object): object {
    const holders = new Map<object, object[]>([[root, []]]);
    const renewed = new Map<object, object>();
    const stale = new Set<object>();
    let size = 0;
    // Both `holders` and `stale` grow on the way.
    for (const value of holders.keys()) {
      const settled = this.#settled(value) ?? this.#throughCodec(value);
      if (settled) renewed.set(value, settled);
      if (settled && settled !== value) stale.add(value);
      if (settled) continue;
      const parts = partsOf(value, this.#renewal.classes);
      if (this.#successorOf(value)) {
        if (!this.#canCopy(value, parts)) continue;
        stale.add(value);
      }
      size += parts.length;
      for (const part of parts) {
        if (typeof part !== "object" || part === null) continue;
        if (!holders.has(part)) holders.set(part, []);
        holders.get(part)!.push(value);
      }
    }
    for (const value of stale) for (const holder of holders.get(value)!) stale.add(holder);
    const originals = [...stale].filter((value) => !renewed.has(value));
    this.#copyAll(originals, renewed).forEach((copy, at) => renewed.set(originals[at], copy));
    // A source may refill one object for each element, so a copy is used again only if it was costly to make.
    for (const value of size < LARGE ? [] : holders.keys()) {
      if (!stale.has(value) || stale.size >= LARGE) this.#remembered.set(value, renewed.get(value) ?? value);
    }
    return renewed.get(root) ?? root;
  }

  #throughCodec(value: object): object | undefined {
    const codec = this.#successorOf(value)?.codec;
    return codec && (codec.decode(this.renew(this.#typeOf(value)!.codec!.encode(value))) as object);
  }

  /** A function in a field may be tied to the instance, as an arrow function is, and would not follow it to its copy. */
  #canCopy(instance: object, parts: readonly unknown[]): boolean {
    const type = this.#typeOf(instance);
    if (type && !parts.some((part) => typeof part === "function")) return true;
    const obstacle = type ? "holds a function" : "has #private members";
    this.#renewal.checkUnchanged(Object.getPrototypeOf(instance) as object, obstacle);
    return false;
  }

  /** The codec knows how to copy each kind of object. All that is not to be copied is put aside. */
  #copyAll(originals: readonly object[], renewed: ReadonlyMap<object, object>): object[] {
    if (originals.length === 0) return [];
    const { classes } = this.#renewal;
    const copied = new Set<object>([originals, ...originals]);
    const aside: object[] = [];
    const extension: CodecExtension = {
      replace: (value) => (copied.has(value) ? undefined : aside.push(renewed.get(value) ?? value) - 1),
      revive: (reference) => aside[reference],
    };
    const due = new Map<string, TravellingClass>();
    for (const original of originals) {
      const type = this.#typeOf(original);
      if (type) due.set(type.name, { ...type, ...this.#successorOf(original) });
    }
    const tokens = flatten(originals, "element", classes, extension);
    const copies = rebuild(tokens, { ...classes, byName: (name) => due.get(name) }, extension) as object[];
    return copies.map((copy, at) => (Object.isFrozen(originals[at]) ? Object.freeze(copy) : copy));
  }
}
