// RDDs made from what the driver has.
import { snapshotClasses } from "../../runtime/closure/snapshot.js";
import { encodeValues } from "../../runtime/columns/block.js";
import type { Call } from "../../runtime/plan/call.js";
import { Dataset, indexes, sliceStart } from "../../runtime/plan/dataset.js";
import type { RangeSplit } from "../../runtime/plan/stage.js";
import type { RDD } from "../rdd/rdd.js";
import type { Element, Produced } from "../types.js";
import { ContextCore } from "./core.js";

export abstract class Sources extends ContextCore {
  /**
   * An RDD of `elements`, which are copied at once.
   * @example sc.parallelize([["a", 1], ["b", 2]], 2)
   */
  parallelize<T extends Element>(elements: Iterable<T>, numPartitions: number = this.defaultParallelism): RDD<T> {
    const call = this.call("parallelize");
    call.that("elements", elements, typeof elements?.[Symbol.iterator] === "function", "an array or other iterable");
    call.partitionCount(numPartitions);
    const all = Array.isArray(elements) ? (elements as T[]) : [...elements];
    return this.#rddOf(literal(call, "elements", all, numPartitions));
  }

  /**
   * The numbers from `start` up to, but not including, `end`. With one argument, from 0 up to that.
   * @example await sc.range(1, 7, 2).collect() // [1, 3, 5]
   */
  range(start: number, end?: number, step: number = 1, numPartitions: number = this.defaultParallelism): RDD<number> {
    const call = this.call("range");
    call.finite("start", start);
    if (end === undefined) [start, end] = [0, start];
    call.finite("end", end);
    call.that("step", step, Number.isFinite(step) && step !== 0, "a finite number other than 0");
    const length = lengthOfRange(start, end, step);
    call.that("the range's length", length, Number.isSafeInteger(length), "under 2^53");
    const edge = (index: number): number => sliceStart(index, numPartitions, length);
    const splits = indexes(0, call.partitionCount(numPartitions)).map((index): RangeSplit => ({
      start,
      step,
      from: edge(index),
      to: edge(index + 1),
    }));
    return this.#rddOf(Dataset.leaf(call, { kind: "range" }, splits));
  }

  /**
   * An RDD with no elements and no partitions.
   * @example let seen = sc.emptyRDD<string>();
   */
  emptyRDD<T>(): RDD<T> {
    return this.#rddOf(Dataset.leaf(this.call("emptyRDD"), { kind: "literal" }, []));
  }

  /**
   * The elements of all of `rdds`, repeats included.
   * @example sc.union(months.map((month) => sc.textFile(`logs/${month}`)))
   */
  union<T>(rdds: readonly RDD<T>[]): RDD<T> {
    const call = this.call("union");
    return this.createRdd(call, call.array("rdds", rdds), (inputs) => Dataset.union(call, inputs));
  }

  /**
   * A source of your own: `read` runs on a worker, once for each split, and may be async or a generator.
   * @example sc.source([1, 2, 3], async (page) => (await fetch(`${api}?page=${page}`)).json() as Promise<User[]>)
   */
  source<S, T extends Element>(splits: readonly S[], read: (split: S) => Produced<T>): RDD<T> {
    const call = this.call("source");
    const fn = call.builtin("readSource", call.callable("read", read) as (split: unknown) => unknown);
    return this.#rddOf(literal(call, "splits", call.array("splits", splits), splits.length).partitions(fn));
  }

  #rddOf<T>(dataset: Dataset): RDD<T> {
    return this.createRdd(dataset.call, [], () => dataset);
  }
}

function literal(call: Call, label: string, values: readonly unknown[], slices: number): Dataset {
  const edge = (index: number): number => sliceStart(index, slices, values.length);
  const { result, classes } = snapshotClasses(
    (codec) =>
      indexes(0, slices).map((index) =>
        encodeValues(values.slice(edge(index), edge(index + 1)), codec, label, edge(index)),
      ),
    call,
  );
  call.classes = classes;
  return Dataset.leaf(call, { kind: "literal" }, result);
}

/** With a fractional step the quotient can be off by one, so the last element itself is checked against `end`. */
function lengthOfRange(start: number, end: number, step: number): number {
  const estimate = Math.max(0, Math.ceil((end - start) / step));
  const isInside = (index: number): boolean => (end - (start + index * step)) * Math.sign(step) > 0;
  return estimate > 0 && !isInside(estimate - 1) ? estimate - 1 : estimate;
}
