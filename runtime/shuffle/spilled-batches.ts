import { decodeBlock, encodeBlock } from "../columns/block.js";
import type { ColumnBatch } from "../columns/types.js";
import type { SpillFile, TaskResources } from "../task/types.js";

/** Batches on disk, which can be read in order any number of times. The file is made by the first of them. */
export class SpilledBatches implements Iterable<ColumnBatch> {
  rowCount = 0;
  private readonly resources: TaskResources;
  private readonly blocks: number[] = [];
  private file: SpillFile | undefined;

  constructor(resources: TaskResources) {
    this.resources = resources;
  }

  append(batch: ColumnBatch): void {
    this.file ??= this.resources.createSpillFile();
    this.blocks.push(this.file.append(encodeBlock(batch)));
    this.rowCount += batch.length;
  }

  *[Symbol.iterator](): Generator<ColumnBatch> {
    for (const block of this.blocks) yield decodeBlock(this.file!.read(block));
  }

  /** Reads them for the last time. */
  *drain(): Generator<ColumnBatch> {
    try {
      yield* this;
    } finally {
      this.delete();
    }
  }

  delete(): void {
    this.file?.delete();
    this.file = undefined;
    this.blocks.length = 0;
  }
}
