// What can be seen of a library's object from outside, to tell whether a call such as `x.add(y)` changed it.
import { types } from "node:util";
import { same } from "./lasting.js";
import { entriesOf } from "./paths.js";
import { isObject, isPlain } from "./properties.js";

const MAX_OBJECTS = 96;
const MAX_ENTRIES = 256;

export interface Outline {
  /** The objects that it reaches, itself among them. */
  readonly objects: ReadonlySet<object>;
  hasChanged(): boolean;
}

/** A field that is filled in later does not count as a change, since libraries cache what they work out. */
export function outlineOf(root: object): Outline {
  const objects = new Set([root]);
  const checks: (() => boolean)[] = [];
  const watch = (read: () => unknown[]): void => {
    const before = read();
    checks.push(() => same(before, read()));
    for (const member of before)
      if (typeof member === "object" && member && objects.size < MAX_OBJECTS) objects.add(member);
  };
  if (!types.isProxy(root) && Symbol.iterator in root && "size" in root) watch(() => iterated(root));
  // The set grows on the way.
  for (const object of objects) {
    if (types.isProxy(object) || ArrayBuffer.isView(object)) continue;
    if (types.isDate(object)) watch(() => [object.getTime()]);
    else if (Array.isArray(object)) watch(() => [object.length, ...(object as unknown[]).slice(0, MAX_ENTRIES)]);
    else if (types.isMap(object) || types.isSet(object))
      watch(() => (object.size > MAX_ENTRIES ? [object.size] : entriesOf(object)));
    else {
      const field = (key: string): unknown => Object.getOwnPropertyDescriptor(object, key)?.value;
      const keys = Object.keys(object);
      const filled = keys.slice(0, MAX_ENTRIES).filter((key) => field(key) !== undefined && field(key) !== null);
      watch(() => filled.map(field));
      // What it keeps there cannot be seen, so a change must be assumed.
      if (object === root && filled.map(field).some((each) => types.isWeakMap(each) || types.isWeakSet(each)))
        checks.push(() => false);
      if (isTable(object, filled.map(field))) watch(() => [Object.keys(object).length]);
    }
  }
  return { objects, hasChanged: () => !checks.every((check) => check()) };
}

/** A collection may keep its entries in #private fields. */
function iterated(collection: object & { size: unknown }): unknown[] {
  const seen = [collection.size];
  for (const entry of collection as unknown as Iterable<unknown>) {
    const members: unknown[] = Array.isArray(entry) ? entry.slice(0, 2) : [entry];
    // An iterator may make the objects that it gives.
    if (seen.push(...members.map((member) => (isObject(member) ? undefined : member))) > MAX_ENTRIES) break;
  }
  return seen;
}

/** Whether its keys are entries, as in a table of formats, and not fields. */
function isTable(object: object, values: readonly unknown[]): boolean {
  return isPlain(object) && values.every((value) => typeof value === typeof values[0]);
}
