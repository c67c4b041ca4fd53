// Combining by key, on either side of a shuffle.
//
// Laws:
// - A key's values are added in order of arrival. If the table overflows, its partial results are merged in that order.
// - A final combine gives each key once.
import type { ColumnBatch } from "../columns/types.js";
import type { TaskResources } from "../task/types.js";
import { CombineTable } from "./combine-table.js";
import { HashSpill, MAX_SPILL_DEPTH } from "./hash-spill.js";

/** Makes the function that merges batches of partial results into a table. */
export type Merger = (table: CombineTable) => (pairs: ColumnBatch) => void;

export class FinalCombine {
  readonly table: CombineTable;
  private readonly resources: TaskResources;
  private readonly merger: Merger;
  private readonly depth: number;
  private spill: HashSpill | undefined;

  constructor(resources: TaskResources, merger: Merger, depth: number = 0) {
    this.resources = resources;
    this.merger = merger;
    this.depth = depth;
    const overflow = (pairs: ColumnBatch): void => (this.spill ??= new HashSpill(resources, depth)).add(pairs);
    this.table = new CombineTable(resources, { overflow: depth < MAX_SPILL_DEPTH ? overflow : undefined });
  }

  *finish(): Generator<ColumnBatch> {
    const { spill, table } = this;
    if (!spill) return yield* table.drain();
    for (const pairs of table.drain()) spill.add(pairs);
    for (const partition of spill.partitions()) {
      const part = new FinalCombine(this.resources, this.merger, this.depth + 1);
      const merge = this.merger(part.table);
      for (const pairs of partition) merge(pairs);
      yield* part.finish();
    }
  }
}
