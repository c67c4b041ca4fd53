// Objects that a library made cannot be copied, so workers make their own by running the same initialiser.
import { EventEmitter } from "node:events";
import { Stream } from "node:stream";
import { types } from "node:util";
import { isFakeDate } from "../codec/built-ins.js";
import { ValueMap } from "../keys/value-map.js";
import { classOf } from "./classes.js";
import type { Describe, Description } from "./compiled.js";
import { forEachMember, isContainer } from "./containers.js";
import { isLifted } from "./lift.js";
import { outlineOf, type Outline } from "./outline.js";
import type { Step } from "./paths.js";
import { peek, pinned, type ChangedData } from "./pinning.js";
import { isObject, isPlain, ownProperties, type OwnProperty } from "./properties.js";
import { isScalar, offerModel } from "./scalars.js";
import { TO_HANDLE } from "./types.js";

export interface Recipe {
  readonly description: Description;
  /** How many were noted before it. */
  readonly serial: number;
  /** The line of a statement by which the driver changed the object after making it. */
  configuredAt?: number;
  /** The first call that may have changed it, and how it looked before. */
  suspected?: { readonly line: number; readonly before: Outline };
  /** The initialiser makes a container, and the object lay at this place in it. */
  readonly part?: Part;
}

export interface Part {
  /** Stands for the container as it was made, and is shared by all its parts. */
  readonly whole: { configuredAt?: number };
  readonly route: Route;
}

/** The last step of a path, and the way there. */
type Route = { readonly step: Step; readonly before: Route } | undefined;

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
const MAX_DESCENTS = 2;
const REMEMBERED_OWNERS = 1024;
/** An expression that makes more objects than this between two snapshots makes data, and noting it only slows the driver. */
const MAX_UNNAMED = 256;
/** How many containers and objects of one initialiser are searched for parts. */
const MAX_SEARCHED = 50_000;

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
  if (known ? !isSuperseded(value, start) : !holdsForeign(value, isForeign)) return value;
  const description = describe();
  if (!isForeign(value) && !(description.isLibraryCall && isLibraryRecord(value))) {
    noteParts(start, value, description);
    return value;
  }
  const changed = (data: object): ChangedData => howChangesShow(value, data, description);
  recipes.set(value, {
    description: pinned(description, { canSend: sendable(start), changed }),
    serial: recipeCount++,
  });
  if (!isDerived(recipes.get(value)!)) offerModel(value);
  noteOwner(destructured ? { deref: () => value } : new WeakRef(value));
  return value;
}

/** The same, for an expression whose value no closure names. `module` and `index` are those of its description. */
export function rebuildableUnnamed<T>(
  start: number,
  value: T,
  describe: Describe,
  module: Description["module"],
  index: number,
): T {
  const counts = unnamedCounts.get(module) ?? unnamedCounts.set(module, []).get(module)!;
  counts[index] = (counts[index] ?? 0) + 1;
  return counts[index] > MAX_UNNAMED ? value : rebuildable(start, value, describe);
}

/** Whether an initialiser that began at `start` is a better way to make `value` than the one noted within it. */
function isSuperseded(value: object, start: number): boolean {
  return recipes.get(value)!.serial >= start && !isRebuildable(value);
}

/** Whether it, and each of the library's objects that it was made from, has a recipe that still holds. */
export function isRebuildable(value: object): boolean {
  const needed = new Set([value]);
  // The set grows on the way.
  for (const each of needed) {
    const recipe = recipes.get(each);
    if (!recipe || configuringLine(recipe) !== undefined) return false;
    for (const base of basesOf(recipe)) needed.add(base);
  }
  return true;
}

/** Whether it starts from another of a library's objects, as `price.plus(1)` does. */
export function isDerived(recipe: Recipe): boolean {
  return basesOf(recipe).length > 0;
}

function basesOf({ description }: Recipe): object[] {
  const isBase = (value: unknown): value is object =>
    isObject(value) && (recipes.has(value) || (typeof value === "object" && isForeign(value)));
  return description.captures.map(peek).filter(isBase);
}

function noteOwner(reference: (typeof owners)[number]): void {
  if (owners.length === 2 * REMEMBERED_OWNERS) owners.splice(0, REMEMBERED_OWNERS);
  owners.push(reference);
}

/** A container is always copied, with the driver's changes. Only a library's objects in it come from its initialiser. */
function noteParts(start: number, container: object, description: Description): void {
  const routes = new Map<object, Route>([[container, undefined]]);
  const parts = new Set<object>();
  // The map grows on the way.
  for (const [value, before] of routes) {
    const known = recipes.get(value);
    if (!known && isContainer(value)) {
      forEachMember(value, (member, step) => {
        if (isObject(member) && routes.size < MAX_SEARCHED && !routes.has(member)) routes.set(member, { step, before });
      });
    } else if (known || isForeign(value)) {
      // Running the initialiser again would open a second one.
      if (isResource(value)) return;
      if (!known || isSuperseded(value, start)) parts.add(value);
    }
  }
  if (parts.size === 0) return;
  const wasGiven = (value: unknown): boolean => isObject(value) && holdsForeign(value, (member) => parts.has(member));
  if (description.captures.some((capture) => !capture.isOperand && wasGiven(peek(capture)))) return;
  const shared = pinned(description, { canSend: sendable(start), changed: () => "as it was" });
  const whole = {};
  const serial = recipeCount++;
  let owned = 0;
  for (const value of parts) {
    recipes.set(value, { description: shared, serial, part: { whole, route: routes.get(value) } });
    if (owned++ < SAMPLED_VALUES) noteOwner(new WeakRef(value));
  }
}

export function pathOf({ route }: Part): Step[] {
  const path: Step[] = [];
  for (let each = route; each; each = each.before) path.unshift(each.step);
  return path;
}

/** A plain object that a library made with methods of its own, which may rely on its fields. */
function isLibraryRecord(value: object): boolean {
  return (
    isPlain(value) &&
    membersOf(value).some((member) => typeof member === "function" && isForeign(member) && !recipes.has(member))
  );
}

/** An operand is sent if it is data, or a library's object that is older than the initialiser and can be made again. */
function sendable(start: number): (operand: unknown) => boolean {
  const isMadeHere = (value: object): boolean =>
    (recipes.get(value)?.serial ?? (isForeign(value) || !isData(value) ? start : -1)) >= start;
  return (operand) => !isObject(operand) || !holdsForeign(operand, isMadeHere);
}

function isData(value: object): boolean {
  return isContainer(value) || ArrayBuffer.isView(value) || COPIED_PROTOTYPES.has(Object.getPrototypeOf(value));
}

/** A library either read `data` as it made `value`, or keeps it and so sees what the driver has changed. */
function howChangesShow(
  value: object,
  data: object,
  { isLibraryCall, hasCallback, captures }: Description,
): ChangedData {
  if (!isLibraryCall || types.isProxy(value)) return "as it is";
  if (typeof value !== "function") return outlineOf(value).objects.has(data) ? "as it is" : "as it was";
  // What wraps a function, as `partial` does, keeps the arguments for it.
  return hasCallback || captures.some((capture) => typeof peek(capture) === "function") ? "as it is" : "unknown";
}

/** Called for each snapshot. */
export function resetUnnamedCounts(): void {
  unnamedCounts.clear();
}

/** Called as a statement is about to change `value`, perhaps by calling its `method`. */
export function configured<T>(value: T, line: number, method?: string): T {
  const recipe = recipes.get(value as object);
  if (recipe) recipe.configuredAt ??= line;
  else if (method !== undefined && isContainer(value) && Object.hasOwn(value, method)) {
    // The methods of a library's record share their state.
    const part = recipes.get(Object.getOwnPropertyDescriptor(value, method)!.value as object)?.part;
    if (part) part.whole.configuredAt ??= line;
  }
  return value;
}

/** Called before a method that either changes `value` or gives a new object. */
export function perhapsConfigured<T>(value: T, line: number): T {
  const recipe = recipes.get(value as object);
  // A date or a decimal is given the driver's fields, so a change to it is not lost.
  if (recipe && !recipe.suspected && !isScalar(value as object))
    recipe.suspected = { line, before: outlineOf(value as object) };
  return value;
}

/** The line on which the driver changed the object, if it has. */
export function configuringLine({ configuredAt, part, suspected }: Recipe): number | undefined {
  return configuredAt ?? part?.whole.configuredAt ?? (suspected?.before.hasChanged() ? suspected.line : undefined);
}

/** How to make `value` again, if it cannot be copied. */
export function recipeOf(value: object): Recipe | undefined {
  const recipe = recipes.get(value);
  if (!recipe) return undefined;
  return holdsForeign(value, (member) => isForeign(member) && isResource(member)) ? undefined : recipe;
}

/** The fields of a library's date or decimal. They are copied, as they may not come out the same again. */
export function scalarFields(holder: object): OwnProperty[] {
  if (!isScalar(holder) || Object.isSealed(holder)) return [];
  const properties = ownProperties(holder).filter(({ key }) => isReplaceable(holder, key));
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
  return !COPIED_PROTOTYPES.has(prototype) && !(value instanceof Error) && !isFakeDate(value);
}

export function isResource(value: object): boolean {
  if (typeof value === "function" || types.isProxy(value)) return false;
  const has = (key: PropertyKey): boolean => typeof Reflect.get(value, key) === "function";
  const isIterator = has("next") && (has(Symbol.iterator) || has(Symbol.asyncIterator));
  return isIterator || UNIQUE_TYPES.some((type) => value instanceof type) || RESOURCE_METHODS.some(has);
}

function holdsForeign(root: object, test: (value: object) => boolean, descents = MAX_DESCENTS): boolean {
  const sample = [root];
  for (const value of sample) {
    if (test(value)) return true;
    if (typeof value === "function") continue;
    for (const member of membersOf(value)) {
      if (sample.length === SAMPLED_VALUES) break;
      if (isObject(member)) sample.push(member);
    }
  }
  // The items of a long list fill the sample, so the first one stands for them all.
  return sample.length === SAMPLED_VALUES && descents > 0 && holdsForeign(sample[1], test, descents - 1);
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
