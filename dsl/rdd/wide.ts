// Transformations that shuffle whole elements, which compare by value.
import { Call } from "../../runtime/plan/call.js";
import type { Dataset } from "../../runtime/plan/dataset.js";
import { combineByKey, FIRST, partitionBy, partitionKeys } from "../../runtime/plan/keyed.js";
import { hashLayout, layoutOf } from "../../runtime/plan/layouts.js";
import type { Planner } from "../../runtime/plan/lineage.js";
import { RangePartitioner } from "../range-partitioner.js";
import type { Element, Partitioning } from "../types.js";
import { CombiningTransformations } from "./combining.js";
import type { RDD } from "./rdd.js";

export abstract class WideTransformations<out T> extends CombiningTransformations<T> {
  /**
   * One of each element. By default, in as many partitions as now.
   * @example await sc.parallelize([[1, "a"], [1, "a"]]).distinct().count() // 1
   */
  distinct(numPartitions?: number): RDD<T> {
    const call = new Call("distinct");
    call.optionalPartitionCount(numPartitions);
    return this.derive(call, ([input]) => {
      const count = numPartitions ?? input.numPartitions;
      if (!input.layout || count !== input.numPartitions) {
        return combineByKey(input.asKeys(), hashLayout(count), FIRST).keys();
      }
      // Equal pairs have equal keys, and so share a partition already.
      return input.asKeys().combine(FIRST, FIRST, false).keys().laidOut(input.layout);
    });
  }

  /**
   * The elements that are in both, each once.
   * @example mondayVisitors.intersection(tuesdayVisitors)
   */
  intersection(other: RDD<T>, partitioning?: Partitioning): RDD<T> {
    const call = new Call("intersection");
    const choose = this.chooseLayout(call, partitioning);
    const build = (inputs: Dataset[]): Dataset => {
      const [left, right] = inputs.map((input) => input.asKeys());
      const layout = choose([left, right]);
      return combineByKey(left, layout, FIRST).join(partitionKeys(right, layout), "semi").keys();
    };
    return this.derive(call, build, [other]);
  }

  /**
   * The elements that are not in `other`, repeats included. By default, in as many partitions as now.
   * @example words.subtract(stopWords)
   */
  subtract(other: RDD<T>, partitioning?: Partitioning): RDD<T> {
    const call = new Call("subtract");
    const choose = this.chooseLayout(call, partitioning, ([left]) => hashLayout(left.numPartitions));
    const build = ([left, right]: Dataset[]): Dataset => {
      const layout = choose([left]);
      return left.asKeys().shuffle(layout).join(partitionKeys(right.asKeys(), layout), "anti").keys();
    };
    return this.derive(call, build, [other]);
  }

  /**
   * Gathers the elements for which `f` gives the same key. Each group must fit in a worker's memory.
   * @example words.groupBy((word) => word.length)
   */
  groupBy<K extends Element>(f: (x: T) => K, partitioning?: Partitioning): RDD<[K, T[]]> {
    const call = new Call("groupBy");
    const fn = call.task("f", f);
    const choose = this.chooseLayout(call, partitioning);
    return this.derive(call, ([input]) =>
      input
        .step({ kind: "keyBy", fn })
        .shuffle(choose([input]))
        .group(),
    );
  }

  /**
   * Sorts by the natural order of `key`; an array as key sorts by several fields. Stable.
   * @example people.sortBy((person) => [person.surname, person.age])
   */
  sortBy(key: (x: T) => unknown, ascending: boolean = true, numPartitions?: number): RDD<T> {
    const call = new Call("sortBy");
    const fn = call.task("key", key);
    const sort = sorter(call, ascending, numPartitions);
    return this.derive(call, async ([input], planner) =>
      (await sort(input.step({ kind: "keyBy", fn }), planner)).values(),
    );
  }
}

/** Checks a sort's arguments now, and gives what plans it later. @internal */
export function sorter(
  call: Call,
  ascending: boolean,
  numPartitions: number | undefined,
): (pairs: Dataset, planner: Planner) => Promise<Dataset> {
  call.boolean("ascending", ascending);
  call.optionalPartitionCount(numPartitions);
  return async (pairs, planner) => {
    const ranges = await RangePartitioner.fromKeysOf(pairs, numPartitions ?? pairs.numPartitions, ascending, planner);
    return partitionBy(pairs, layoutOf(call, ranges)).sort(ascending);
  };
}
