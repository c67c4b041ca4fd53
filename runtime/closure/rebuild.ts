// Objects that a library made cannot be copied, so workers make their own by running the same initialiser.
import { EventEmitter } from "node:events";
import { Stream } from "node:stream";
import { types } from "node:util";
import { ValueMap } from "../keys/value-map.js";
import { classOf } from "./classes.js";
import type { Capture, Describe, Description } from "./compiled.js";
import { findLibraryValue } from "./libraries.js";
import { isLifted } from "./lift.js";
import { isObject, isPlain, ownProperties, primitiveOf, type OwnProperty } from "./properties.js";
import { TO_HANDLE } from "./types.js";

export interface Recipe {
  readonly description: Description;
  /** How many were noted before it. */
  readonly serial: number;
  /** The line of a statement by which the driver changed the object after making it. */
  configuredAt?: number;
}

/** A library's subclass of one of these, such as d3's InternMap, is not copied. */
const COPIED_PROTOTYPES: ReadonlySet<unknown> = new Set(
  [Date, RegExp, URL, Map, ValueMap, Set, ArrayBuffer, SharedArrayBuffer].map((type) => type.prototype),
);
const UNIQUE_TYPES = [EventEmitter, EventTarget, WeakMap, WeakSet, WeakRef];
/** What has one of these holds a resource or a position, which a second one would not share. */
const RESOURCE_METHODS = [
  "then",
  "close",
  "end",
  "destroy",
  "disconnect",
  "$disconnect",
  "abort",
  "getReader",
  "getWriter",
];
/** Getters of Intl's objects that give a bound function. */
const BOUND_GETTERS = ["format", "compare"];
/** How far into a container to look for a library's objects. */
const SAMPLED_VALUES = 48;
const REMEMBERED_OWNERS = 1024;
/** An expression that makes more objects than this between two snapshots makes data, and noting it only slows the driver. */
const MAX_UNNAMED = 256;
/** A container with more of a library's objects than this in its sample is built in one go. */
const MAX_BUILT_APART = 12;

const recipes = new WeakMap<object, Recipe>();
const owners: { deref(): object | undefined }[] = [];
let recipeCount = 0;
const unnamedCounts = new Map<Description["module"], number[]>();

export function recipesSoFar(): number {
  return recipeCount;
}

/**
 * Notes how `value` was made, by an initialiser that began when `recipesSoFar` gave `start`. The first way to make it
 * holds, unless this initialiser both made and configured it. A destructured one is kept alive, since only its members
 * are named.
 */
export function rebuildable<T>(start: number, value: T, describe: Describe, destructured = false): T {
  if (!isObject(value)) return value;
  const known = recipes.get(value);
  if (known ? known.serial < start || known.configuredAt === undefined : !holdsForeign(value, isForeign)) return value;
  recipes.set(value, { description: pinned(describe()), serial: recipeCount++ });
  if (owners.length === 2 * REMEMBERED_OWNERS) owners.splice(0, REMEMBERED_OWNERS);
  owners.push(destructured ? { deref: () => value } : new WeakRef(value));
  return value;
}

/** The same, for an expression whose value no closure names. */
export function rebuildableUnnamed<T>(start: number, value: T, describe: Describe): T {
  const { module, index } = describe();
  const counts = unnamedCounts.get(module) ?? unnamedCounts.set(module, []).get(module)!;
  counts[index] = (counts[index] ?? 0) + 1;
  return counts[index] > MAX_UNNAMED ? value : rebuildable(start, value, describe);
}

/** Called for each snapshot. */
export function resetUnnamedCounts(): void {
  unnamedCounts.clear();
}

/** Called as a statement is about to change `value`. */
export function configured<T>(value: T, line: number): T {
  const recipe = recipes.get(value as object);
  if (recipe) recipe.configuredAt ??= line;
  return value;
}

/** How to make `value` again, if it cannot be copied. */
export function recipeOf(value: object): Recipe | undefined {
  const recipe = recipes.get(value);
  if (!recipe) return undefined;
  if (isForeign(value)) return isResource(value) ? undefined : recipe;
  let holdsResource = false;
  let builtApart = 0;
  const needed = holdsForeign(value, (member) => {
    if (!isForeign(member) || findLibraryValue(member)) return false;
    // Where the members can be built one by one, the rest is copied, as it may not come out the same again.
    const own = recipes.get(member);
    if (own && own.configuredAt === undefined && ++builtApart <= MAX_BUILT_APART) return false;
    holdsResource = isResource(member);
    return true;
  });
  return needed && !holdsResource ? recipe : undefined;
}

/**
 * The data that lies beside a library's objects in a record, or in the fields of its date or decimal. It is copied, as
 * it may not come out the same again.
 */
export function dataBeside(holder: object): OwnProperty[] {
  const isRecord = !isForeign(holder) && isPlain(holder);
  const isScalar = typeof holder === "object" && !types.isBoxedPrimitive(holder) && primitiveOf(holder) !== undefined;
  if ((!isRecord && !isScalar) || Object.isSealed(holder)) return [];
  const properties = ownProperties(holder).filter(({ key }) => isRecord || isReplaceable(holder, key));
  // The record is the library's own, and its methods may rely on its fields.
  if (isRecord && properties.some(({ value }) => typeof value === "function" && isForeign(value))) return [];
  const isCode = (value: object): boolean =>
    typeof value === "function" ||
    isForeign(value) ||
    (!isPlain(value) && classOf(Object.getPrototypeOf(value) as object) !== undefined);
  return properties.filter(({ value }) => !isObject(value) || !holdsForeign(value, isCode));
}

function isReplaceable(holder: object, key: PropertyKey): boolean {
  const { writable, configurable } = Object.getOwnPropertyDescriptor(holder, key)!;
  return typeof key === "string" && writable === true && configurable === true;
}

/** The rebuilt object that `member` is a part of, such as the schema of `schema.parse`. */
export function findOwner(member: object): { owner: object; path: string[] } | undefined {
  for (const reference of owners) {
    const owner = reference.deref();
    const path = owner && owner !== member && pathTo(member, owner, 2);
    if (path && recipeOf(owner)) return { owner, path };
  }
  return undefined;
}

/** Whether it is neither the project's nor of a type that the codec copies. A stream is never just its fields. */
export function isForeign(value: object): boolean {
  if (types.isProxy(value)) return true;
  if (typeof value === "function") return !isLifted(value);
  if (isPlain(value) || Array.isArray(value) || ArrayBuffer.isView(value) || TO_HANDLE in value) return false;
  const prototype = Object.getPrototypeOf(value) as object;
  const named = classOf(prototype);
  if (named) return !named.codec && value instanceof Stream;
  return !COPIED_PROTOTYPES.has(prototype) && !(value instanceof Error);
}

export function isResource(value: object): boolean {
  if (typeof value === "function" || types.isProxy(value)) return false;
  const has = (key: PropertyKey): boolean => typeof Reflect.get(value, key) === "function";
  const isIterator = has("next") && (has(Symbol.iterator) || has(Symbol.asyncIterator));
  return isIterator || UNIQUE_TYPES.some((type) => value instanceof type) || RESOURCE_METHODS.some(has);
}

/** The arguments by which one of the standard library's objects can be made again, wherever it was made. */
export function constructionOf(value: object): { path: string[]; args: unknown[] } | undefined {
  const { constructor } = value as { constructor?: { name: string } };
  if (constructor === TextEncoder) return { path: ["TextEncoder"], args: [] };
  if (constructor === URLSearchParams)
    return { path: ["URLSearchParams"], args: [(value as URLSearchParams).toString()] };
  if (!constructor || Reflect.get(Intl, constructor.name) !== constructor || !("resolvedOptions" in value)) {
    return undefined;
  }
  // A date format's resolved options do not always give the same format again.
  if (value instanceof Intl.DateTimeFormat) return undefined;
  const { locale, ...options } = (value as Intl.Collator).resolvedOptions();
  return { path: ["Intl", constructor.name], args: [locale, options] };
}

/** Code that runs again is to see each variable as it did the first time, and needs them all before it starts. */
export function pinned(description: Description): Description {
  return { ...description, captures: description.captures.map((capture) => ({ ...pin(capture), early: true })) };
}

function pin(capture: Capture): Capture {
  try {
    const value = capture.get?.();
    return capture.get && !capture.set && !capture.deferred && value !== undefined
      ? { ...capture, get: () => value }
      : capture;
  } catch {
    // Only a callback within the initialiser uses it, as a recursive schema uses itself.
    return capture;
  }
}

function holdsForeign(root: object, test: (value: object) => boolean): boolean {
  const sample = [root];
  for (const value of sample) {
    if (test(value)) return true;
    if (typeof value === "function") continue;
    for (const member of membersOf(value)) {
      if (sample.length === SAMPLED_VALUES) break;
      if (isObject(member)) sample.push(member);
    }
  }
  return false;
}

function membersOf(value: object): unknown[] {
  const members: unknown[] = [];
  if (Array.isArray(value) || value instanceof Map || value instanceof Set) {
    for (const member of value.values()) if (members.push(member) === SAMPLED_VALUES) break;
  } else if (isPlain(value)) {
    for (const key in value) {
      if (members.push(Object.getOwnPropertyDescriptor(value, key)?.value) === SAMPLED_VALUES) break;
    }
  }
  return members;
}

function pathTo(member: object, holder: object, depth: number): string[] | undefined {
  const getter = BOUND_GETTERS.find((key) => Reflect.get(holder, key) === member);
  if (getter) return [getter];
  for (const { side, key, part, value } of ownProperties(holder)) {
    if (side !== "self" || part !== "value" || typeof key !== "string" || !isObject(value)) continue;
    const rest = value === member ? [] : depth > 1 && !ArrayBuffer.isView(value) && pathTo(member, value, depth - 1);
    if (rest) return [key, ...rest];
  }
  return undefined;
}
