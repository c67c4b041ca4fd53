// A library's object may be slow to build, so a worker keeps it, with all that it was built from, from task to task.
// No task may see what another has changed, so all of it is built again once it is seen to differ.
import { types } from "node:util";
import type { SnapshotId } from "../plan/stage.js";
import { isObject, isPlain, ownProperties } from "./properties.js";

/** How many of the objects within a library's are watched. */
const WATCHED_INTERNALS = 256;

interface Built {
  readonly value: unknown;
  /** An initialiser made it. */
  readonly isRebuilt: boolean;
}

export class Lasting {
  readonly #checks: (() => boolean)[] = [];

  /** `nodes` are the values of a snapshot and of all that it depends on, and `built` lists them. */
  constructor(
    readonly nodes: ReadonlyMap<SnapshotId, readonly unknown[]>,
    built: readonly Built[],
  ) {
    const own = new Set<object>();
    const internals = new Set<object>();
    const held = new Set<object>();
    for (const { value, isRebuilt } of built) if (isObject(value)) (isRebuilt ? held : own).add(value);
    // The sets grow on the way.
    for (const value of held) {
      if (!isContainer(value)) internals.add(value);
      else for (const member of this.#watchAll(value)) held.add(member);
    }
    for (const value of own) {
      if (held.has(value)) continue;
      for (const member of this.#watchAll(value)) if (typeof member !== "function") own.add(member);
    }
    for (const value of internals) {
      for (const member of this.#watchScalars(value)) if (internals.size < WATCHED_INTERNALS) internals.add(member);
    }
  }

  get isUnchanged(): boolean {
    return this.#checks.every((check) => check());
  }

  /** Gives the objects in `value`. */
  #watchAll(value: object): object[] {
    const before = contentsOf(value);
    this.#checks.push(() => same(before, contentsOf(value)));
    return before.filter(isObject);
  }

  /** A library fills in fields as it goes, which changes no result. A count, a position or a seed is there already. */
  #watchScalars(value: object): object[] {
    if (types.isProxy(value)) return [];
    if (isCollection(value)) return this.#watchAll(value);
    const fields = ownProperties(value).filter(({ side, part }) => side === "self" && part === "value");
    const scalars = fields.filter(
      (field) => field.value !== null && field.value !== undefined && !isObject(field.value),
    );
    this.#checks.push(() => scalars.every((field) => Object.is(Reflect.get(value, field.key), field.value)));
    return fields.map((field) => field.value).filter(isObject);
  }
}

/** A function without parameters, such as a seeded generator, lives on state that cannot be watched. */
export function mayLast({ value, isRebuilt }: Built): boolean {
  return !isRebuilt || typeof value !== "function" || value.length > 0;
}

export function same(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, index) => Object.is(item, b[index]));
}

function isCollection(value: object): boolean {
  return Array.isArray(value) || types.isMap(value) || types.isSet(value) || ArrayBuffer.isView(value);
}

function isContainer(value: object): boolean {
  return !types.isProxy(value) && (isCollection(value) || isPlain(value));
}

function contentsOf(value: object): unknown[] {
  if (types.isProxy(value)) return [];
  if (Array.isArray(value)) return [...(value as unknown[])];
  if (ArrayBuffer.isView(value)) return [Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("hex")];
  if (types.isAnyArrayBuffer(value)) return contentsOf(new Uint8Array(value));
  if (types.isDate(value) || value instanceof URL) return [value.toJSON()];
  const properties = ownProperties(value).flatMap((each) => [each.key, each.value]);
  return types.isMap(value) || types.isSet(value) ? [...properties, ...value.keys(), ...value.values()] : properties;
}
