import type { Partitioner } from "../runtime/plan/partitioner.js";

/** Admits every type. As a constraint it makes `w => [w, 1]` infer a pair, at any depth, with no `as const`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- `unknown` would swallow the tuple hint
export type Element = [Element, ...Element[]] | {} | null | undefined;
/** As `Element`, less null and undefined, beside which a zero value of `0` would be given the type `0`. */
export type Zero = NonNullable<Element>;
export type Pair<K, V> = readonly [K, V];
export type Produced<T> = Iterable<T> | AsyncIterable<T> | Promise<Iterable<T>>;
/** A file, folder or glob, several joined by commas, or a list. `file:` URIs too; on Spark, any Hadoop URI. */
export type Paths = string | readonly string[];

/** Negative if `a` comes first, positive if `b` does, else 0. */
export type Comparator<T> = (a: T, b: T) => number;
/** A number of partitions, or a partitioner. */
export type Partitioning = number | Partitioner;

export interface Stats {
  count: number;
  sum: number;
  mean: number;
  min: number;
  max: number;
  variance: number;
  stdev: number;
  sampleVariance: number;
  sampleStdev: number;
}
