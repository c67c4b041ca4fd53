// Collects the values of each key: groupByKey and cogroup.
//
// Laws:
// - Each key comes out once, as it first appeared, with the values of each side in their order of arrival.
// - Groups come in order of first appearance. After a spill that holds within each of its partitions.
// - A group may exceed the memory grant. One that would not fit the heap is an error that names its key.
import type { ColumnBatch } from "../columns/types.js";
import type { TaskResources } from "../task/types.js";
import { Allowance } from "./allowance.js";
import { zipBatches } from "./batches.js";
import { GroupTable } from "./group-table.js";
import { HashSpill, MAX_SPILL_DEPTH } from "./hash-spill.js";

export class Grouper {
  private readonly sideCount: number;
  private readonly cogroup: boolean;
  private readonly resources: TaskResources;
  private readonly depth: number;
  private readonly allowance: Allowance;
  /** The table; or, once that has outgrown memory, a spill for each side. */
  private state: GroupTable | HashSpill[];

  /** Gives [k, vs]; with `cogroup`, [k, [vs, ws, …]]. The sides are added one after another. */
  constructor(sideCount: number, cogroup: boolean, resources: TaskResources, depth = 0) {
    this.sideCount = sideCount;
    this.cogroup = cogroup;
    this.resources = resources;
    this.depth = depth;
    this.allowance = new Allowance(resources);
    this.state = new GroupTable(sideCount, resources.codec);
  }

  add(side: number, pairs: ColumnBatch): void {
    if (pairs.length === 0) return;
    const { state } = this;
    if (Array.isArray(state)) return state[side].add(pairs);
    state.add(side, pairs);
    if (!this.allowance.hold(state.byteSize) && !state.isMostlyOneGroup() && this.depth < MAX_SPILL_DEPTH) {
      this.spill(state);
    }
  }

  *finish(): Generator<ColumnBatch> {
    const { state } = this;
    if (Array.isArray(state)) return yield* this.groupSpilled(state);
    try {
      for (const { keys, lists } of state.groups()) {
        yield zipBatches(keys, this.cogroup ? zipBatches(...lists) : lists[0]);
      }
    } finally {
      this.state = [];
      this.allowance.release();
    }
  }

  private spill(table: GroupTable): void {
    const spills = Array.from({ length: this.sideCount }, () => new HashSpill(this.resources, this.depth));
    this.state = spills;
    this.allowance.release();
    for (const { side, pairs } of table.held) spills[side].add(pairs);
  }

  private *groupSpilled(spills: readonly HashSpill[]): Generator<ColumnBatch> {
    const sides = spills.map((spill) => spill.partitions());
    for (let part = 0; part < sides[0].length; part++) {
      const grouper = new Grouper(this.sideCount, this.cogroup, this.resources, this.depth + 1);
      sides.forEach((parts, side) => {
        for (const pairs of parts[part]) grouper.add(side, pairs);
      });
      yield* grouper.finish();
    }
  }
}
