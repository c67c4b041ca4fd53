// A closure that reads only `config.limits.max` takes that number along, and not the rest of `config`.
import { DRIVER_CLASSES } from "./classes.js";
import type { Capture } from "./compiled.js";
import { isLifted, provenanceOf } from "./lift.js";
import { isModuleNamespace, isObject, isPlain } from "./properties.js";

export interface Piece {
  readonly path: readonly string[];
  readonly value: unknown;
}

interface Use {
  /** The value itself is used, and not only its properties. */
  whole: boolean;
  called: boolean;
  readonly properties: Map<string, Use>;
}

export interface Narrowing {
  mayNarrow(holder: object): boolean;
  narrowed(holder: object): void;
}

/** The parts of a captured value that its function can reach. */
export function narrow(value: unknown, { reads = [], calls = [] }: Capture, narrowing: Narrowing): Piece[] {
  const root = newUse();
  for (const path of reads) useAt(root, path).whole = true;
  for (const path of calls) Object.assign(useAt(root, path), { whole: true, called: true });

  const pieces: Piece[] = [];
  const visit = (holder: unknown, use: Use, path: readonly string[]): void => {
    const isObjectRead = typeof holder === "object" && holder !== null && !use.whole && use.properties.size > 0;
    const members = isObjectRead && narrowing.mayNarrow(holder) ? readMembers(holder, use) : undefined;
    if (!members) return void pieces.push({ path, value: holder });
    narrowing.narrowed(holder as object);
    for (const [key, member] of members) visit(member, use.properties.get(key)!, [...path, key]);
  };
  visit(value, root, []);
  return pieces;
}

function newUse(): Use {
  return { whole: false, called: false, properties: new Map() };
}

function useAt(root: Use, path: readonly string[]): Use {
  return path.reduce((use, key) => use.properties.get(key) ?? use.properties.set(key, newUse()).get(key)!, root);
}

/** Undefined if some use needs the holder itself. */
function readMembers(holder: object, use: Use): [string, unknown][] | undefined {
  const members: [string, unknown][] = [];
  for (const [key, { called }] of use.properties) {
    if (hasProjectGetter(holder, key) && canTravel(holder)) return undefined;
    let member: unknown;
    try {
      member = Reflect.get(holder, key);
    } catch {
      return undefined;
    }
    if (called && needsReceiver(member) && !isModuleNamespace(holder)) return undefined;
    members.push([key, member]);
  }
  return members;
}

/** Such a getter is to run in the task, each time. Any other is a library's or a bundler's, and is read now. */
function hasProjectGetter(holder: object, key: string): boolean {
  for (let each: unknown = holder; isObject(each); each = Object.getPrototypeOf(each)) {
    const descriptor = Object.getOwnPropertyDescriptor(each, key);
    if (descriptor) return descriptor.get !== undefined && isLifted(descriptor.get);
  }
  return false;
}

function canTravel(holder: object): boolean {
  return isPlain(holder) || DRIVER_CLASSES.byPrototype(Object.getPrototypeOf(holder) as object) !== undefined;
}

function needsReceiver(fn: unknown): boolean {
  if (typeof fn !== "function") return false;
  const provenance = provenanceOf(fn);
  return provenance?.kind === "unit" ? provenance.description.usesThis === true : provenance?.kind !== "bound";
}
