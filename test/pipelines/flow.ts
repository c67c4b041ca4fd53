// What the steps and actions of a random pipeline share. They run unchanged on rddc and on the reference.
import { Partitioner, type Context, type RDD } from "rddc";
import { keyText } from "../reference/values.js";

/**
 * How much of an RDD the API's rules fix, so that the two sides must agree on it: its elements; also their order;
 * also the partition that each is in.
 */
export const ELEMENTS = 0;
export const ORDER = 1;
export const LAYOUT = 2;
export type Known = typeof ELEMENTS | typeof ORDER | typeof LAYOUT;

export interface Flow {
  rdd: RDD<any>;
  known: Known;
  /** Every element is a pair. */
  pairs: boolean;
  /** An element may be any of several that are equal as keys, such as 0 and -0. */
  blurred: boolean;
  /** The number of partitions is fixed by the rules, which a sort's is not. */
  counted: boolean;
}

export interface Source {
  rows: [key: unknown, value: unknown][];
  partitions: number;
}

/** The random choices of one step or action. */
export interface Choices {
  /** From 1 to 17. */
  n: number;
  flag: boolean;
  partitioning: "default" | "number" | "custom";
  other: Source;
}

export interface Setting extends Choices {
  sc: Context;
  /** An empty folder, on demand. */
  folder(): string;
  /** Spilling may change the order of a shuffle's output, unless that is sorted. */
  spills: boolean;
  /** Scratch files may be lost, which a local checkpoint does not survive. */
  faults: boolean;
}

/** A number from 0 to 996 that is the same for equal keys. */
export function digest(value: unknown): number {
  let sum = 0;
  for (const character of keyText(value)) sum = (sum * 31 + character.codePointAt(0)!) % 997;
  return sum;
}

export function sortedByText<T>(items: T[]): T[] {
  const texts = items.map((item) => ({ item, text: keyText(item) }));
  return texts.sort((a, b) => (a.text < b.text ? -1 : a.text > b.text ? 1 : 0)).map(({ item }) => item);
}

/** Unlike the hash, it puts a key in the same partition on both sides. */
export class ByDigest extends Partitioner {
  constructor(readonly numPartitions: number) {
    super();
  }

  getPartition(key: unknown) {
    return digest(key) % this.numPartitions;
  }

  override equals(other: Partitioner) {
    return other instanceof ByDigest && other.numPartitions === this.numPartitions;
  }
}

export function partitioningOf({ partitioning, n }: Choices) {
  return partitioning === "default" ? undefined : partitioning === "number" ? n : new ByDigest(n);
}

export function pairsOf(flow: Flow): RDD<[any, any]> {
  return flow.pairs ? flow.rdd : flow.rdd.keyBy((x) => digest(x) % 5);
}

export function numbersOf(flow: Flow): RDD<number> {
  return flow.rdd.map((x) => digest(x) / 4 - 100);
}

/** The same elements, sorted and dealt out again if that is needed to fix as much as `known`. */
export function pinned(flow: Flow, known: Known, { n }: Choices): Flow {
  if (flow.known >= known) return flow;
  const ordered = flow.known === ORDER ? flow : { ...flow, rdd: flow.rdd.sortBy((x) => x), blurred: true };
  if (known === ORDER) return { ...ordered, known, counted: false };
  const numbered = ordered.rdd.zipWithIndex().map(([x, index]) => [index, x]);
  return {
    ...ordered,
    rdd: numbered.repartitionAndSortWithinPartitions(new ByDigest(n)).values(),
    known,
    counted: true,
  };
}
