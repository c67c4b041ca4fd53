import { Arguments } from "../arguments.js";
import { takeSnapshot } from "../closure/snapshot.js";
import { TO_HANDLE, type Handle } from "../closure/types.js";
import { compareKeys } from "../keys/compare.js";
import { keysEqual } from "../keys/equal.js";
import { hashKey, partitionOfHash } from "../keys/hash.js";
import { handleTo, type PartitionerRecipe } from "../shared/recipes.js";
import { Call } from "./call.js";

/**
 * Says which partition each key belongs in. Extend it to place keys yourself.
 * @example
 * class ByYear extends Partitioner<Date> {
 *   readonly numPartitions = 10;
 *   getPartition(day: Date) { return day.getUTCFullYear() % 10; }
 * }
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a bare `Partitioner` must suit every key type
export abstract class Partitioner<K = any> {
  /** How many partitions it makes. */
  abstract readonly numPartitions: number;

  /** A whole number from 0 to `numPartitions - 1`, the same for keys that are equal by value. */
  abstract getPartition(key: K): number;

  /**
   * Whether `other` places every key as this one does, which lets a join skip its shuffle. Default: same object.
   * @example equals(other: Partitioner) { return other instanceof ByYear; }
   */
  equals(other: Partitioner): boolean {
    return this === other;
  }
}

/**
 * Places keys by a hash of their content. A number given in place of a partitioner means this one.
 * @example pairs.partitionBy(new HashPartitioner(8))
 */
export class HashPartitioner extends Partitioner {
  readonly numPartitions: number;

  constructor(numPartitions: number) {
    super();
    this.numPartitions = new Arguments("HashPartitioner").partitionCount(numPartitions);
  }

  getPartition(key: unknown): number {
    return partitionOfHash(hashKey(key), this.numPartitions);
  }

  override equals(other: Partitioner): boolean {
    return this === other || (isPlainHash(this) && isPlainHash(other) && this.numPartitions === other.numPartitions);
  }

  /** A subclass travels as any class of the project does. @internal */
  [TO_HANDLE](): Handle | undefined {
    return isPlainHash(this) ? handleOf({ kind: "hash", numPartitions: this.numPartitions }) : undefined;
  }
}

/** A subclass may place keys in another way. @internal */
export function isPlainHash(partitioner: Partitioner): boolean {
  return Object.getPrototypeOf(partitioner) === HashPartitioner.prototype;
}

/** The part of `RangePartitioner` that needs no RDD. */
export class KeyRanges<K> extends Partitioner<K> {
  readonly numPartitions: number;
  /** In ascending order. A key equal to a bound goes with the keys below it. @internal */
  readonly bounds: readonly K[];
  /** @internal */
  readonly ascending: boolean;

  /** @internal */
  constructor(bounds: readonly K[], ascending: boolean) {
    super();
    this.bounds = bounds;
    this.ascending = ascending;
    this.numPartitions = bounds.length + 1;
  }

  getPartition(key: K): number {
    let low = 0;
    for (let high = this.bounds.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (compareKeys(key, this.bounds[middle]) > 0) low = middle + 1;
      else high = middle;
    }
    return this.ascending ? low : this.bounds.length - low;
  }

  override equals(other: Partitioner): boolean {
    return other instanceof KeyRanges && this.ascending === other.ascending && keysEqual(this.bounds, other.bounds);
  }

  /** @internal */
  [TO_HANDLE](): Handle {
    return handleOf({ kind: "range", bounds: this.bounds, ascending: this.ascending });
  }
}

/** For a closure that captures one of rddc's own partitioners. */
function handleOf(recipe: PartitionerRecipe): Handle {
  return handleTo("partitioner", takeSnapshot(recipe, new Call("Partitioner")));
}
