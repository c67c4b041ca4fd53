// Functions of whole partitions, and of an element's place in one.
import { RddcError } from "../errors.js";
import { countFrom } from "../fuse/support/counter.js";
import type { BuiltinContext } from "./types.js";

type Elements = IterableIterator<unknown>;

export function withPartitionIndex(
  { partition }: BuiltinContext,
  f: (index: number, elements: Elements) => unknown,
): (elements: Elements) => unknown {
  return (elements) => f(partition, elements);
}

/** The partition holds one element: its split. */
export function readSource(_: BuiltinContext, read: (split: unknown) => unknown): (splits: Elements) => unknown {
  return ([split]) => read(split);
}

export function visitPartition(
  _: BuiltinContext,
  f: (elements: Elements) => unknown,
): (elements: Elements) => Promise<never[]> {
  return async (elements) => {
    await f(elements);
    return [];
  };
}

export function append(): (list: unknown[], x: unknown) => unknown[] {
  return (list, element) => {
    list.push(element);
    return list;
  };
}

export function zip({ partition }: BuiltinContext): (left: Elements, right: Elements) => Elements {
  return function* (left, right) {
    for (;;) {
      const [a, b] = [left.next(), right.next()];
      if (a.done && b.done) return;
      if (a.done || b.done) {
        throw new RddcError(
          "zip-mismatch",
          `zip needs the same number of elements in each partition, but partition ${partition} is shorter in the ` +
            `${a.done ? "first" : "second"} RDD. To pair elements by position, key both by zipWithIndex and join them.`,
        );
      }
      yield [a.value, b.value];
    }
  };
}

export function withIndex({ partition }: BuiltinContext, starts: readonly number[]): (x: unknown) => [unknown, number] {
  return numbering(countFrom(starts[partition], 1));
}

export function withUniqueId({ partition }: BuiltinContext, partitions: number): (x: unknown) => [unknown, number] {
  return numbering(countFrom(partition, partitions));
}

function numbering(next: () => number): (x: unknown) => [unknown, number] {
  return Object.assign((element: unknown): [unknown, number] => [element, next()], { captures: { next } });
}

export function partitionIndex({ partition }: BuiltinContext): () => number {
  return () => partition;
}

/** Stands where the lineage of a local checkpoint was. */
export function lostCheckpoint({ partition }: BuiltinContext, rddId: number): () => never {
  return () => {
    throw new RddcError(
      "checkpoint-lost",
      `Partition ${partition} of RDD ${rddId} was lost, and localCheckpoint has dropped the lineage that made it. ` +
        "Use checkpoint(), which writes files that outlast a worker.",
    );
  };
}
