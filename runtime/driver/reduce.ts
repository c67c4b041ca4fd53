// Merges one value from each partition, in partition order.
import { provenanceOf } from "../closure/lift.js";
import type { Dataset } from "../plan/dataset.js";
import { gatherNeighbours } from "../plan/keyed.js";
import type { TaskFunction } from "../plan/stage.js";
import type { ActionRun } from "./action-run.js";

export interface Merge<T> {
  readonly task: TaskFunction;
  /**
   * The same function, for the driver. Absent if it captures variables: those may have changed since the call, so a
   * worker merges, with the copies that were taken then.
   */
  readonly onDriver: ((a: T, b: T) => T) | undefined;
  /** The levels of the tree. With 1, all partitions are merged in one place. */
  readonly depth: number;
  /** What the last merge starts from. */
  readonly zero?: { readonly snapshot: number; readonly value: T };
}

/** Whether `f` must do the same whenever it is called: it reads no variable but those of libraries. */
export function capturesNothing(f: object): boolean {
  const provenance = provenanceOf(f);
  if (provenance?.kind !== "unit") return provenance === undefined;
  const { captures, usesThis } = provenance.description;
  return !usesThis && captures.every(({ library }) => library !== undefined);
}

/** Gives one value, or none if there are no partial results and no zero. */
export async function mergePartials<T>(run: ActionRun, partials: Dataset, merge: Merge<T>): Promise<T[]> {
  const { task: add, onDriver, depth, zero } = merge;
  const fanIn = Math.max(2, Math.ceil(partials.numPartitions ** (1 / depth)));
  // As in Spark, a level is added only if it leaves less work in all.
  while (partials.numPartitions > fanIn + Math.ceil(partials.numPartitions / fanIn)) {
    partials = gatherNeighbours(partials, Math.floor(partials.numPartitions / fanIn)).aggregate({
      kind: "reduce",
      add,
    });
  }
  if (!onDriver && partials.numPartitions > 0) {
    const gathered = partials.numPartitions === 1 ? partials : gatherNeighbours(partials, 1);
    return run.collect(gathered.aggregate(zero ? { kind: "fold", zero: zero.snapshot, add } : { kind: "reduce", add }));
  }
  const values = [...(zero ? [zero.value] : []), ...(await run.collect<T>(partials))];
  return values.length > 1 ? [values.reduce((a, b) => onDriver!(a, b))] : values;
}
