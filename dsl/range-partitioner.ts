import { Call } from "../runtime/plan/call.js";
import type { Dataset } from "../runtime/plan/dataset.js";
import type { Planner } from "../runtime/plan/lineage.js";
import { KeyRanges } from "../runtime/plan/partitioner.js";
import { sampleBounds } from "../runtime/plan/range-bounds.js";
import { checkRdd } from "./rdd/core.js";
import type { RDD } from "./rdd/rdd.js";
import type { Pair } from "./types.js";

/** Cuts keys, in their natural order, into ranges of about equal size. `sortByKey` uses one. */
export class RangePartitioner<K> extends KeyRanges<K> {
  private constructor(bounds: readonly K[], ascending: boolean) {
    super(bounds, ascending);
  }

  /**
   * Finds the ranges from a sample of `rdd`'s keys. With few distinct keys it makes fewer partitions than asked.
   * @example const byDay = await RangePartitioner.sample(8, visits);
   */
  static async sample<K>(
    numPartitions: number,
    rdd: RDD<Pair<K, unknown>>,
    ascending: boolean = true,
  ): Promise<RangePartitioner<K>> {
    const call = new Call("RangePartitioner.sample");
    call.partitionCount(numPartitions);
    call.boolean("ascending", ascending);
    const { context, lineage } = checkRdd(call, "rdd", rdd);
    return context.engine.start(call, async (run) =>
      RangePartitioner.fromKeysOf<K>(await run.resolve(lineage), numPartitions, ascending, run),
    );
  }

  /** @internal */
  static async fromKeysOf<K>(
    pairs: Dataset,
    numPartitions: number,
    ascending: boolean,
    planner: Planner,
  ): Promise<RangePartitioner<K>> {
    return new RangePartitioner((await sampleBounds(pairs, numPartitions, planner)) as K[], ascending);
  }
}
