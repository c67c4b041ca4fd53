// The least and greatest elements. Among equals the earlier one wins, as in a stable sort.
import { asPair, invalidArgument } from "../arguments.js";
import { compareKeys } from "../keys/compare.js";
import { keysEqual } from "../keys/equal.js";
import type { Origin } from "../plan/stage.js";
import type { BuiltinContext, Comparator } from "./types.js";

export interface Order {
  readonly method: string;
  readonly compare: Comparator | undefined;
  readonly reversed: boolean;
}

function comparatorOf({ method, compare, reversed }: Order): Comparator {
  const forward: Comparator = !compare
    ? compareKeys
    : (a, b) => {
        const result: unknown = compare(a, b);
        if (typeof result === "number") return result;
        if (typeof result === "bigint") return Number(result);
        throw invalidArgument(method, "what compare returns", "a number, such as a - b", result);
      };
  return reversed ? (a, b) => forward(b, a) : forward;
}

export function least(_: BuiltinContext, order: Order): (a: unknown, b: unknown) => unknown {
  const compare = comparatorOf(order);
  return (a, b) => (compare(b, a) < 0 ? b : a);
}

/** Gathers candidates for the first `size` places, and sorts them down to `size` whenever they reach twice that. */
export function shortlist(_: BuiltinContext, order: Order, size: number): (list: unknown[], x: unknown) => unknown[] {
  const compare = comparatorOf(order);
  let trimmed = false;
  return (list, element) => {
    if (trimmed && !(compare(element, list[size - 1]) < 0)) return list;
    if (list.push(element) < 2 * size) return list;
    trimmed = true;
    return firstOf(list, size, compare);
  };
}

export function trimShortlist(_: BuiltinContext, order: Order, size: number): (list: unknown[]) => unknown[] {
  const compare = comparatorOf(order);
  return (list) => firstOf(list, size, compare);
}

export function mergeShortlists(
  _: BuiltinContext,
  order: Order,
  size: number,
): (a: unknown[], b: unknown[]) => unknown[] {
  const compare = comparatorOf(order);
  return (a, b) => firstOf(a.concat(b), size, compare);
}

/** Sorts positions, because `Array.prototype.sort` puts `undefined` last without asking the comparator. */
export function firstOf<T>(list: readonly T[], size: number, compare: Comparator): T[] {
  const positions = Array.from(list.keys()).sort((a, b) => compare(list[a], list[b]));
  return positions.slice(0, size).map((position) => list[position]);
}

export function keyInRange(
  _: BuiltinContext,
  origin: Origin,
  lower: unknown,
  upper: unknown,
): (pair: unknown) => boolean {
  return (pair) => {
    const [key] = asPair(origin, pair);
    return compareKeys(key, lower) >= 0 && compareKeys(key, upper) <= 0;
  };
}

export function keyIs(_: BuiltinContext, origin: Origin, key: unknown): (pair: unknown) => boolean {
  return (pair) => keysEqual(asPair(origin, pair)[0], key);
}
