// Arrays, plain objects, Maps and Sets: what they hold, and what they held at an earlier moment.
import { types } from "node:util";
import { same } from "./lasting.js";
import { entriesOf, type Step } from "./paths.js";
import { defineValue, isModuleNamespace, isObject, isPlain } from "./properties.js";

/** Data with more members than this is too slow to remember. */
const MAX_REMEMBERED = 512;

/** Data as it was at some moment. */
export interface Remembered {
  hasChanged(): boolean;
  copy(): unknown;
}

export function isContainer(value: unknown): value is object {
  if (typeof value !== "object" || value === null || types.isProxy(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Array.prototype || prototype === Map.prototype || prototype === Set.prototype) return true;
  return isPlain(value) && !isModuleNamespace(value);
}

/** Runs no getter. */
export function forEachMember(container: object, visit: (member: unknown, step: Step) => void): void {
  if (container instanceof Map || container instanceof Set) entriesOf(container).forEach(visit);
  else if (Array.isArray(container)) container.forEach((member, index) => visit(member, String(index)));
  else for (const key of Object.keys(container)) visit(Object.getOwnPropertyDescriptor(container, key)!.value, key);
}

/** Undefined if `root` is no container, or a large one. */
export function remember(root: unknown): Remembered | undefined {
  if (!isContainer(root)) return undefined;
  const before = new Map<object, unknown[]>([[root, []]]);
  let room = MAX_REMEMBERED;
  // The map grows on the way.
  for (const container of before.keys()) {
    if ((room -= sizeOf(container)) < 0) return undefined;
    const contents = contentsOf(container);
    before.set(container, contents);
    for (const member of contents) if (isContainer(member) && !before.has(member)) before.set(member, []);
  }
  const copies = new Map<object, object>();
  const copyOf = (value: unknown): unknown => {
    if (!isObject(value) || !before.has(value)) return value;
    if (copies.has(value)) return copies.get(value);
    const copy = emptyLike(value);
    copies.set(value, copy);
    fill(copy, before.get(value)!.map(copyOf));
    return copy;
  };
  return {
    hasChanged: () => [...before].some(([container, contents]) => !same(contents, contentsOf(container))),
    copy: () => copyOf(root),
  };
}

function sizeOf(container: object): number {
  if (container instanceof Map || container instanceof Set) return container.size;
  return (Array.isArray(container) ? container : Object.keys(container)).length;
}

/** The items, or else all the keys followed by all the values. */
function contentsOf(container: object): unknown[] {
  if (Array.isArray(container)) return [...(container as unknown[])];
  if (container instanceof Map || container instanceof Set) return entriesOf(container);
  const keys = Object.keys(container);
  return [...keys, ...keys.map((key): unknown => Object.getOwnPropertyDescriptor(container, key)!.value)];
}

function emptyLike(container: object): object {
  if (container instanceof Map) return new Map();
  if (container instanceof Set) return new Set();
  return Array.isArray(container) ? [] : (Object.create(Object.getPrototypeOf(container) as object | null) as object);
}

function fill(empty: object, contents: unknown[]): void {
  if (Array.isArray(empty)) return void empty.push(...contents);
  if (empty instanceof Set) return contents.forEach((member) => empty.add(member));
  const values = contents.splice(contents.length / 2);
  contents.forEach((key, index) =>
    empty instanceof Map ? empty.set(key, values[index]) : defineValue(empty, key as string, values[index]),
  );
}
