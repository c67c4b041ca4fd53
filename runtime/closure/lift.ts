// What the driver half calls as it makes functions. It runs in all of the user's code, so it does next to nothing.
import type { Describe, Description } from "./compiled.js";
import { isObject, ownFunctions, type PropertyPart, type Side } from "./properties.js";

/** Where a function came from. */
export type Provenance =
  | { readonly kind: "unit"; readonly description: Description }
  | {
      readonly kind: "member";
      readonly owner: object;
      readonly side: Side;
      readonly key: PropertyKey;
      readonly part: PropertyPart;
    }
  | { readonly kind: "bound"; readonly target: object; readonly args: readonly unknown[] };

class Adopter {
  constructor(target: object) {
    return target;
  }
}

/** Adds a private field to any object: several times cheaper than a WeakMap entry, and as invisible. */
class Tag extends Adopter {
  readonly #source: Describe | Provenance;

  constructor(target: object, source: Describe | Provenance) {
    super(target);
    this.#source = source;
  }

  static read(target: object): Describe | Provenance | undefined {
    return #source in target ? target.#source : undefined;
  }
}

/** The first class made from each declaration. */
const declaredClasses = new Map<string | undefined, object>();

export function lift<F extends object>(fn: F, describe: Describe): F {
  new Tag(fn, describe);
  return fn;
}

/** Called from a static block, before anything can replace a method. */
export function liftClass(type: object, describe: Describe): void {
  new Tag(type, describe);
  for (const { fn, ...place } of ownFunctions(type)) new Tag(fn, { kind: "member", owner: type, ...place });
  const { className } = describe();
  if (!declaredClasses.has(className)) declaredClasses.set(className, type);
}

/** Lifts the only property of `holder`, whose name is computed. */
export function liftComputed(holder: Record<PropertyKey, object>, describe: Describe): object {
  new Tag(holder[Reflect.ownKeys(holder)[0]], describe);
  return holder;
}

export function liftAccessor(holder: object, key: PropertyKey, part: "get" | "set", describe: Describe): object {
  const accessor = Object.getOwnPropertyDescriptor(holder, key)?.[part];
  if (accessor && !isLifted(accessor)) new Tag(accessor, describe);
  return holder;
}

/** `target.bind(...args)`, whatever `target` is. */
export function bind(target: { bind(...args: unknown[]): unknown }, ...args: unknown[]): unknown {
  const bound = target.bind(...args);
  if (target.bind === Function.prototype.bind && isObject(bound)) new Tag(bound, { kind: "bound", target, args });
  return bound;
}

export function isLifted(fn: object): boolean {
  return Tag.read(fn) !== undefined;
}

export function provenanceOf(fn: object): Provenance | undefined {
  const source = Tag.read(fn);
  return typeof source === "function" ? { kind: "unit", description: source() } : source;
}

export function descriptionOf(fn: unknown): Description | undefined {
  const provenance = typeof fn === "function" ? provenanceOf(fn) : undefined;
  return provenance?.kind === "unit" ? provenance.description : undefined;
}

export function allDeclaredClasses(): Iterable<object> {
  return declaredClasses.values();
}
