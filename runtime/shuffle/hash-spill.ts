// Splits pairs over files by key, so that an operator which ran out of memory can take one file at a time.
//
// Laws:
// - Equal keys share a partition, and two spills of one depth agree on which.
// - The pairs of a partition keep their order.
// - Each depth splits anew what the depths before it, and the shuffle, kept together.
import type { ValueCodec } from "../codec/types.js";
import type { ColumnBatch } from "../columns/types.js";
import { finishHash, hashItem } from "../keys/hash.js";
import type { TaskResources } from "../task/types.js";
import { keysOf } from "./batches.js";
import { hashRows } from "./column-hash.js";
import { Scatter } from "./scatter.js";
import { SpilledBatches } from "./spilled-batches.js";

const PARTITION_BITS = 4;

/** Keys that are still together at this depth have one hash, so an operator must keep them in memory. */
export const MAX_SPILL_DEPTH = 32 / PARTITION_BITS;

export class HashSpill {
  private readonly codec: ValueCodec;
  private readonly depth: number;
  private readonly parts: SpilledBatches[];
  private readonly scatter: Scatter;

  /** `depth` counts from 0. */
  constructor(resources: TaskResources, depth: number) {
    this.codec = resources.codec;
    this.depth = depth;
    this.parts = Array.from({ length: 1 << PARTITION_BITS }, () => new SpilledBatches(resources));
    this.scatter = new Scatter(this.parts.length, resources, (part, batch) => this.parts[part].append(batch));
  }

  add(pairs: ColumnBatch): void {
    const parts = hashRows(keysOf(pairs), this.codec);
    for (let row = 0; row < parts.length; row++) {
      parts[row] = finishHash(hashItem(this.depth, parts[row])) >>> (32 - PARTITION_BITS);
    }
    this.scatter.add(pairs, parts);
  }

  /** Every partition, the empty ones too. Each can be read once, which deletes its file. */
  partitions(): Iterable<ColumnBatch>[] {
    return this.finish().map((part) => part.drain());
  }

  /** As `partitions`, for a caller that reads them more than once and deletes them itself. */
  finish(): readonly SpilledBatches[] {
    this.scatter.flush();
    return this.parts;
  }
}
