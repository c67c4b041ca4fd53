import { compareKeys, partsOf } from "./compare.js";
import { classIdentity, deeper, Rank, rankOf, type Fields } from "./content.js";

/** SameValueZero for primitives; objects by content. */
export function keysEqual(a: unknown, b: unknown): boolean {
  return equalAt(a, b, 0);
}

function equalAt(a: unknown, b: unknown, depth: number): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object") return a !== a && b !== b;
  const rank = rankOf(a);
  if (rank !== rankOf(b)) return false;
  switch (rank) {
    case Rank.array:
      return itemsEqual(a as unknown[], b as unknown[], deeper(depth));
    case Rank.record:
      return fieldsEqual(a as Fields, b as Fields, deeper(depth));
    case Rank.instance:
      return instancesEqual(a as object, b as object, deeper(depth));
    default:
      return compareKeys(a, b) === 0;
  }
}

function itemsEqual(a: readonly unknown[], b: readonly unknown[], depth: number): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!equalAt(a[i], b[i], depth)) return false;
  return true;
}

function fieldsEqual(a: Fields, b: Fields, depth: number): boolean {
  const names = Object.keys(a);
  const others = Object.keys(b);
  if (names.length !== others.length) return false;
  for (let i = 0; i < names.length; i++) {
    const name = names[i];
    if (name !== others[i] && !Object.prototype.propertyIsEnumerable.call(b, name)) return false;
    if (!equalAt(a[name], b[name], depth)) return false;
  }
  return true;
}

function instancesEqual(a: object, b: object, depth: number): boolean {
  return classIdentity(a) === classIdentity(b) && itemsEqual(partsOf(a, depth), partsOf(b, depth), depth);
}
