// What the fuser may know about a restored function.
import type { InspectedClosure } from "../fuse/template.js";

const closures = new WeakMap<object, InspectedClosure>();

/** Undefined for a function without a template, and for one that reads a variable which a task may assign. */
export function inspectClosure(fn: unknown): InspectedClosure | undefined {
  return closures.get(fn as object);
}

export function recordClosure(fn: object, closure: InspectedClosure): void {
  closures.set(fn, closure);
}
