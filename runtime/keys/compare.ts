import { className, contentOf, deeper, Rank, rankOf, type Fields } from "./content.js";

/** The natural order, as -1, 0 or 1. It is total: docs/values.md gives it for every kind of key. */
export function compareKeys(a: unknown, b: unknown): number {
  return compareAt(a, b, 0);
}

function compareAt(a: unknown, b: unknown, depth: number): number {
  if (typeof a === "number" && typeof b === "number") return compareNumbers(a, b);
  if (typeof a === "string" && typeof b === "string") return compareStrings(a, b);
  const rank = rankOf(a);
  const byRank = rank - rankOf(b);
  if (byRank !== 0) return Math.sign(byRank);
  switch (rank) {
    case Rank.boolean:
      return Number(a) - Number(b);
    case Rank.numeric:
      // A number comes just before the bigint of the same value.
      return compareNumbers(a as number | bigint, b as number | bigint) || compareStrings(typeof b, typeof a);
    case Rank.date:
      return compareNumbers((a as Date).getTime(), (b as Date).getTime());
    case Rank.bytes:
      return Buffer.compare(a as Uint8Array, b as Uint8Array);
    case Rank.array:
      return compareItems(a as unknown[], b as unknown[], deeper(depth));
    case Rank.record:
      return compareFields(a as Fields, b as Fields, deeper(depth));
    case Rank.instance:
      return compareInstances(a as object, b as object, deeper(depth));
    default:
      return 0;
  }
}

/** NaN comes last, as in Spark. */
function compareNumbers(a: number | bigint, b: number | bigint): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return Number(a !== a) - Number(b !== b);
}

function compareStrings(a: string, b: string): number {
  return a === b ? 0 : a < b ? -1 : 1;
}

function compareItems(a: readonly unknown[], b: readonly unknown[], depth: number): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const order = compareAt(a[i], b[i], depth);
    if (order !== 0) return order;
  }
  return Math.sign(a.length - b.length);
}

function compareFields(a: Fields, b: Fields, depth: number): number {
  const names = Object.keys(a).sort();
  let order = compareItems(names, Object.keys(b).sort(), depth);
  for (let i = 0; order === 0 && i < names.length; i++) order = compareAt(a[names[i]], b[names[i]], depth);
  return order;
}

function compareInstances(a: object, b: object, depth: number): number {
  return compareStrings(className(a), className(b)) || compareItems(partsOf(a, depth), partsOf(b, depth), depth);
}

/** An instance's content, in an order that does not depend on how it was built. */
export function partsOf(instance: object, depth: number): readonly unknown[] {
  const { parts, ordered } = contentOf(instance);
  return ordered ? parts : parts.toSorted((a, b) => compareAt(a, b, depth));
}
