// Transformations that put RDDs, or partitions, together.
import { RddcError } from "../../runtime/errors.js";
import { Call } from "../../runtime/plan/call.js";
import { Dataset } from "../../runtime/plan/dataset.js";
import type { TaskFunction } from "../../runtime/plan/stage.js";
import type { Element, Produced } from "../types.js";
import { NarrowTransformations } from "./narrow.js";
import type { RDD } from "./rdd.js";

export abstract class CombiningTransformations<out T> extends NarrowTransformations<T> {
  /**
   * The elements of both, repeats included. If both have the same partitioner, so has the result.
   * @example january.union(february)
   */
  union<U>(other: RDD<U>): RDD<T | U> {
    const call = new Call("union");
    return this.derive(call, (inputs) => Dataset.union(call, inputs), [other]);
  }

  /**
   * Every pair of an element of this and one of `other`.
   * @example sizes.cartesian(colours)
   */
  cartesian<U>(other: RDD<U>): RDD<[T, U]> {
    return this.derive(new Call("cartesian"), ([left, right]) => left.cartesian(right), [other]);
  }

  /**
   * Pairs elements by position. Both must have as many partitions, and as many elements in each.
   * @example words.zip(words.map((word) => word.length))
   */
  zip<U>(other: RDD<U>): RDD<[T, U]> {
    const call = new Call("zip");
    return this.#zipWith(call, other, call.builtin("zip"));
  }

  /**
   * Calls `f` with each partition and the one of the same index in `other`. Both must have as many partitions.
   * @example a.zipPartitions(b, (xs, ys) => [[...xs].length - [...ys].length])
   */
  zipPartitions<U, R extends Element>(
    other: RDD<U>,
    f: (xs: IterableIterator<T>, ys: IterableIterator<U>) => Produced<R>,
  ): RDD<R> {
    const call = new Call("zipPartitions");
    return this.#zipWith(call, other, call.asyncTask("f", f));
  }

  /**
   * Joins neighbouring partitions, to leave at most `numPartitions`. With `shuffle`, it is `repartition`.
   * @example await errors.coalesce(1).saveAsTextFile("errors");
   */
  coalesce(numPartitions: number, shuffle: boolean = false): RDD<T> {
    const call = new Call("coalesce");
    if (call.boolean("shuffle", shuffle)) return this.#spread(call, numPartitions);
    call.integer("numPartitions", numPartitions, 1);
    return this.derive(call, ([input]) => input.coalesce(Math.min(numPartitions, input.numPartitions)));
  }

  /**
   * Shuffles the elements into `numPartitions` partitions of about equal size.
   * @example sc.textFile("big.txt.gz").repartition(8)
   */
  repartition(numPartitions: number): RDD<T> {
    return this.#spread(new Call("repartition"), numPartitions);
  }

  #spread(call: Call, numPartitions: number): RDD<T> {
    const routing = { kind: "spread", numPartitions: call.partitionCount(numPartitions) } as const;
    return this.derive(call, ([input]) => input.shuffle({ routing, snapshots: [] }));
  }

  #zipWith<U, R>(call: Call, other: RDD<U>, fn: TaskFunction): RDD<R> {
    const build = ([left, right]: Dataset[]): Dataset => {
      if (left.numPartitions === right.numPartitions) return left.partitions(fn, right);
      throw new RddcError(
        "zip-mismatch",
        `${call.method} at ${call.site} needs RDDs with the same number of partitions, but they have ` +
          `${left.numPartitions} and ${right.numPartitions}. Key both by zipWithIndex and join them.`,
      );
    };
    return this.derive(call, build, [other]);
  }
}
