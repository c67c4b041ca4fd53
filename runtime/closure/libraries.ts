// Finds a built-in's or a package's value by identity, so that a worker can fetch its own instead of a copy.
import type { DriverHalf } from "./compiled.js";
import type { LibrarySource, LibraryValue } from "./format.js";
import { isLifted } from "./lift.js";
import { isObject, isPlain, ownProperties } from "./properties.js";

type Source = LibraryValue["source"];

const GLOBAL_OBJECTS = ["globalThis", "Math", "JSON", "Reflect", "Intl", "Atomics", "console", "process"];
/** Their prototypes would pass for data. Function's is the parent of a class that extends nothing. */
const BUILT_IN_TYPES = [
  Function,
  Object,
  Array,
  String,
  Number,
  Boolean,
  Symbol,
  BigInt,
  Date,
  RegExp,
  Map,
  Set,
  Error,
];
/** Node defines these by getters, but has loaded them already. */
const LOADED_GLOBALS = ["Buffer", "process", "performance"];
const SEARCH_DEPTH = 3;
/** Past this, an object is a package's data rather than its interface. */
const MAX_SEARCHED_PROPERTIES = 2000;

const index = new Map<object | symbol, LibraryValue>();
const unindexed: (() => DriverHalf)[] = [];
/** What is indexed itself, but whose members are left until one is missed. */
const unsearched: [object, LibraryValue][] = [];
let globalsAdded = false;

/** Called by the driver half of a module that lets imports of packages out as values. */
export function registerModule(module: () => DriverHalf): void {
  unindexed.push(module);
}

/** Called with what an `import()` of a package gives, where no constant is declared for it. */
export function imported<T>(module: () => DriverHalf, position: number, namespace: T): T {
  unindexed.push(() => ({ ...module(), libraries: { [position]: () => namespace } }));
  return namespace;
}

/** Brings `knownLibraryValue` up to date with the modules loaded so far. */
export function indexLibraries(): void {
  if (index.size === 0) {
    for (const name of GLOBAL_OBJECTS) add(Reflect.get(globalThis, name), undefined, [name]);
    for (const type of BUILT_IN_TYPES) {
      add(type, undefined, [type.name]);
      add(type.prototype, undefined, [type.name, "prototype"]);
    }
  }
  for (const module of unindexed.splice(0)) {
    const half = module();
    for (const [position, read] of Object.entries(half.libraries)) {
      try {
        const value = read();
        if (value === undefined) unindexed.push(module);
        const source = sourceOf(half, Number(position));
        add(value, source, []);
        // An export that is a plain object, such as a locale, would never be missed: it would pass for data.
        if (isObject(value) && isPlain(value)) addMembers(value, { source, path: [] });
      } catch {
        // Bound by a `require` that has yet to run.
        unindexed.push(module);
      }
    }
  }
}

export function sourceOf({ location, packages }: DriverHalf, index: number): LibrarySource {
  return { location, index, packageName: packages[index] };
}

export function knownLibraryValue(value: object): LibraryValue | undefined {
  return index.get(value);
}

/** Searches the members of globals and imports too. The first miss takes some milliseconds. */
export function findLibraryValue(value: object): LibraryValue | undefined {
  const { name } = value as { name?: unknown };
  if (typeof name === "string" && Reflect.get(globalThis, name) === value) add(value, undefined, [name]);
  search(value);
  if (!index.has(value) && !globalsAdded) {
    addGlobals();
    search(value);
  }
  return index.get(value);
}

/** A package knows its own symbol by identity, so a new one of the same description would not do. */
export function findLibrarySymbol(symbol: symbol): LibraryValue | undefined {
  search(symbol);
  const place = index.get(symbol);
  return place?.source && place;
}

/** Breadth first, and no further than it must. The list grows on the way. */
function search(value: object | symbol): void {
  let searched = 0;
  while (searched < unsearched.length && !index.has(value)) addMembers(...unsearched[searched++]);
  unsearched.splice(0, searched);
}

function addGlobals(): void {
  globalsAdded = true;
  for (const { key, part, value } of ownProperties(globalThis)) {
    if (typeof key === "string" && part === "value" && typeof value === "function") add(value, undefined, [key]);
  }
  for (const name of LOADED_GLOBALS) add(Reflect.get(globalThis, name), undefined, [name]);
}

function add(value: unknown, source: Source, path: readonly string[]): void {
  if (typeof value === "symbol" && !index.has(value)) index.set(value, { source, path });
  if (!isObject(value) || index.has(value) || isLifted(value)) return;
  const place = { source, path };
  index.set(value, place);
  if (value !== globalThis && path.length < SEARCH_DEPTH) unsearched.push([value, place]);
}

function addMembers(holder: object, { source, path }: LibraryValue): void {
  if (Array.isArray(holder) || ArrayBuffer.isView(holder)) return;
  const properties = ownProperties(holder);
  if (properties.length > MAX_SEARCHED_PROPERTIES) return;
  for (const { side, key, part, value, enumerable } of properties) {
    if (typeof key !== "string") continue;
    // A package compiled to CommonJS exports through getters.
    const isExport = part === "get" && enumerable && side === "self" && source !== undefined && path.length === 0;
    const member = isExport ? attempt(() => Reflect.get(holder, key)) : part === "value" ? value : undefined;
    if (!isCode(member)) continue;
    add(member, source, side === "self" ? [...path, key] : [...path, "prototype", key]);
  }
}

/** Mere data may be the program's own, put there by the driver, so it is copied. */
function isCode(value: unknown): boolean {
  if (typeof value === "function" || typeof value === "symbol") return true;
  if (!isObject(value) || !isPlain(value) || value === process.env) return false;
  return ownProperties(value).some((property) => typeof property.value === "function" && !isLifted(property.value));
}

function attempt(read: () => unknown): unknown {
  try {
    return read();
  } catch {
    return undefined;
  }
}
