// The way to an object within a piece of data, which is the same in the driver's original and in a worker's copy.
import { types } from "node:util";

/** A property's key, or a position among the entries of a Map or Set. */
export type Step = string | number;

/** Many paths may go through one collection. */
const listed = new WeakMap<object, unknown[]>();

export function entriesOf(holder: object): unknown[] {
  if (types.isMap(holder)) return [...Map.prototype.keys.call(holder), ...Map.prototype.values.call(holder)];
  return types.isSet(holder) ? [...Set.prototype.values.call(holder)] : [];
}

export function follow(start: unknown, path: readonly Step[]): unknown {
  return path.reduce((value, step) => {
    if (value === undefined || value === null) return undefined;
    const holder = value as object;
    if (typeof step === "string") return Reflect.get(holder, step) as unknown;
    if (!listed.has(holder)) listed.set(holder, entriesOf(holder));
    return listed.get(holder)![step];
  }, start);
}
