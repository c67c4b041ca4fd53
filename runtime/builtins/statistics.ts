import { asNumber } from "../arguments.js";
import type { BuiltinContext } from "./types.js";

export function sum(_: BuiltinContext, method: string): (total: number, x: unknown) => number {
  return (total, element) => total + asNumber(method, element);
}

export interface Moments {
  count: number;
  sum: number;
  /** What rounding has dropped from `sum`. */
  sumError: number;
  /** The running mean that `squares` is measured from. */
  centre: number;
  /** The sum of squared deviations. */
  squares: number;
  min: number;
  max: number;
}

export function noMoments(): Moments {
  return { count: 0, sum: 0, sumError: 0, centre: 0, squares: 0, min: Infinity, max: -Infinity };
}

/** Welford's update, which does not lose a small variance beside a large mean. */
export function moments(_: BuiltinContext, method: string): (moments: Moments, x: unknown) => Moments {
  return (moments, element) => {
    const x = asNumber(method, element);
    const deviation = x - moments.centre;
    moments.centre += deviation / ++moments.count;
    moments.squares += deviation * (x - moments.centre);
    moments.min = Math.min(moments.min, x);
    moments.max = Math.max(moments.max, x);
    addToSum(moments, x);
    return moments;
  };
}

/** Chan's formula. Changes `into`. */
export function mergeMoments(into: Moments, other: Moments): Moments {
  if (into.count === 0) return Object.assign(into, other);
  if (other.count === 0) return into;
  const gap = other.centre - into.centre;
  const share = other.count / (into.count + other.count);
  into.squares += other.squares + gap * gap * into.count * share;
  into.centre += gap * share;
  into.count += other.count;
  into.min = Math.min(into.min, other.min);
  into.max = Math.max(into.max, other.max);
  into.sumError += other.sumError;
  addToSum(into, other.sum);
  return into;
}

export function meanOf({ count, sum, sumError, centre }: Moments): number {
  if (Number.isFinite(sum)) return (sum + sumError) / count;
  // The sum of finite numbers can overflow where their mean does not.
  return Number.isFinite(centre) ? centre : sum;
}

/** Neumaier's compensated addition. */
function addToSum(moments: Moments, x: number): void {
  const sum = moments.sum + x;
  moments.sumError += Math.abs(moments.sum) >= Math.abs(x) ? moments.sum - sum + x : x - sum + moments.sum;
  moments.sum = sum;
}

/** Buckets are [a, b), and the last is [a, b]. What lies outside them, NaN included, is not counted. */
export function histogram(_: BuiltinContext, edges: readonly number[]): (counts: number[], x: unknown) => number[] {
  const last = edges.length - 1;
  return (counts, element) => {
    const x = asNumber("histogram", element);
    if (!(x >= edges[0] && x <= edges[last])) return counts;
    let bucket = 0;
    for (let end = last; end - bucket > 1;) {
      const middle = (bucket + end) >>> 1;
      if (x >= edges[middle]) bucket = middle;
      else end = middle;
    }
    counts[bucket]++;
    return counts;
  };
}
