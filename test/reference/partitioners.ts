import { createHash } from "node:crypto";
import { partitionCount } from "./errors.js";
import { compare, keyText, slices } from "./values.js";

export abstract class Partitioner<K = any> {
  abstract readonly numPartitions: number;
  abstract getPartition(key: K): number;

  equals(other: Partitioner): boolean {
    return this === other;
  }
}

/** Keeps equal keys together, though not in the partitions where rddc puts them. */
export class HashPartitioner extends Partitioner {
  readonly numPartitions: number;

  constructor(numPartitions: number) {
    super();
    this.numPartitions = partitionCount(numPartitions);
  }

  getPartition(key: unknown): number {
    return createHash("sha1").update(keyText(key)).digest().readUInt32LE() % this.numPartitions;
  }

  override equals(other: Partitioner): boolean {
    return other instanceof HashPartitioner && other.numPartitions === this.numPartitions;
  }
}

/** Its bounds come from all the keys, where rddc's come from a sample. */
export class RangePartitioner<K> extends Partitioner<K> {
  readonly numPartitions: number;
  readonly #ascending: boolean;
  #bounds: K[] = [];

  constructor(numPartitions: number, ascending: boolean) {
    super();
    this.numPartitions = partitionCount(numPartitions);
    this.#ascending = ascending;
  }

  static async sample<K>(numPartitions: number, rdd: { keys(): { collect(): Promise<K[]> } }, ascending = true) {
    return new RangePartitioner<K>(numPartitions, ascending).fit(await rdd.keys().collect());
  }

  fit(keys: K[]): this {
    const sorted = keys.map((key) => [key]).sort(compare);
    this.#bounds = slices(sorted, this.numPartitions)
      .slice(0, -1)
      .flatMap((slice) => slice.at(-1) ?? []);
    return this;
  }

  getPartition(key: K): number {
    const below = this.#bounds.filter((bound) => compare(bound, key) < 0).length;
    return this.#ascending ? below : this.numPartitions - 1 - below;
  }
}
