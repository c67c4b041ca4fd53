// Actions that merge all the elements into one result. Partitions are merged in their order.
import { least, mergeShortlists, type Order } from "../../runtime/builtins/ordering.js";
import type { BuiltinContext } from "../../runtime/builtins/types.js";
import type { ActionRun } from "../../runtime/driver/action-run.js";
import type { Action } from "../../runtime/driver/action.js";
import { capturesNothing, mergePartials, type Merge } from "../../runtime/driver/reduce.js";
import { copyOf, decodeMap } from "../../runtime/driver/results.js";
import type { Call } from "../../runtime/plan/call.js";
import type { Dataset } from "../../runtime/plan/dataset.js";
import { combineByKey, TALLY } from "../../runtime/plan/keyed.js";
import { hashLayout } from "../../runtime/plan/layouts.js";
import type { Combiner, TaskFunction } from "../../runtime/plan/stage.js";
import type { Comparator, Element, Pair, Zero } from "../types.js";
import { Actions, onlyResult, sizeOf } from "./actions.js";
import type { ActionBody } from "./core.js";
import type { RDD } from "./rdd.js";

/** How many partitions' results one task merges, for an action that gives a Map. */
const PARTITIONS_PER_MERGE = 16;

const DRIVER: BuiltinContext = { partition: 0 };

export abstract class Reductions<out T> extends Actions<T> {
  /**
   * Merges the elements with `f`, which must be associative. An error if there are none.
   * @example await numbers.reduce((a, b) => a + b)
   */
  reduce(f: (a: T, b: T) => T): Action<T> {
    return this.act("reduce", (call) => reducing(call, mergeBy(call, "f", f, 1)));
  }

  /**
   * As `reduce`, merging on the workers in a tree of `depth` levels (default 2), which spares the driver.
   * @example await gradients.treeReduce(addVectors)
   */
  treeReduce(f: (a: T, b: T) => T, depth: number = 2): Action<T> {
    return this.act("treeReduce", (call) => reducing(call, mergeBy(call, "f", f, depth)));
  }

  /**
   * As `reduce`, where each partition starts from a copy of `zero`, and so does the merge of their results.
   * @example await numbers.fold(0, (a, b) => a + b)
   */
  fold(zero: T, f: (a: T, b: T) => T): Action<T> {
    return this.act("fold", (call) => {
      const merge = mergeBy(call, "f", f, 1);
      return folding(call, zero, merge.task, merge);
    });
  }

  /**
   * Adds each partition's elements to a copy of `zero`, and merges the results into one more copy. Both functions may
   * change their first argument.
   * @example await words.aggregate(0, (length, word) => length + word.length, (a, b) => a + b)
   */
  aggregate<U extends Zero>(zero: U, add: (acc: U, x: T) => U, merge: (a: U, b: U) => U): Action<U>;
  /** For a zero value that may be null or undefined. */
  aggregate<U extends Element>(zero: U, add: (acc: U, x: T) => U, merge: (a: U, b: U) => U): Action<U>;
  aggregate<U extends Element>(zero: U, add: (acc: U, x: T) => U, merge: (a: U, b: U) => U): Action<U> {
    return this.act("aggregate", (call) =>
      folding(call, zero, call.task("add", add), mergeBy(call, "merge", merge, 1)),
    );
  }

  /**
   * As `aggregate`, merging on the workers in a tree of `depth` levels (default 2), which spares the driver.
   * @example await points.treeAggregate(new Float64Array(size), addGradient, addVectors)
   */
  treeAggregate<U extends Zero>(zero: U, add: (acc: U, x: T) => U, merge: (a: U, b: U) => U, depth?: number): Action<U>;
  /** For a zero value that may be null or undefined. */
  treeAggregate<U extends Element>(
    zero: U,
    add: (acc: U, x: T) => U,
    merge: (a: U, b: U) => U,
    depth?: number,
  ): Action<U>;
  treeAggregate<U extends Element>(
    zero: U,
    add: (acc: U, x: T) => U,
    merge: (a: U, b: U) => U,
    depth: number = 2,
  ): Action<U> {
    return this.act("treeAggregate", (call) =>
      folding(call, zero, call.task("add", add), mergeBy(call, "merge", merge, depth)),
    );
  }

  /**
   * The least element, by `compare` or in natural order; the first, among equals. An error if there is none.
   * @example await people.min((a, b) => a.age - b.age)
   */
  min(compare?: Comparator<T>): Action<T> {
    return this.act("min", (call) => reducing(call, mergeToLeast<T>(call, orderOf(call, compare, false))));
  }

  /**
   * The greatest element, by `compare` or in natural order; the first, among equals. An error if there is none.
   * @example await prices.max()
   */
  max(compare?: Comparator<T>): Action<T> {
    return this.act("max", (call) => reducing(call, mergeToLeast<T>(call, orderOf(call, compare, true))));
  }

  /**
   * The `n` least elements, least first, by `compare` or in natural order. Much cheaper than a sort.
   * @example await prices.takeOrdered(3)
   */
  takeOrdered(n: number, compare?: Comparator<T>): Action<T[]> {
    return this.act("takeOrdered", (call) => ranking<T>(call, sizeOf(call, n), orderOf(call, compare, false)));
  }

  /**
   * The `n` greatest elements, greatest first, by `compare` or in natural order.
   * @example await counts.top(10, (a, b) => a[1] - b[1])
   */
  top(n: number, compare?: Comparator<T>): Action<T[]> {
    return this.act("top", (call) => ranking<T>(call, sizeOf(call, n), orderOf(call, compare, true)));
  }

  /**
   * How often each element occurs, as a Map that finds its keys by value.
   * @example (await words.countByValue()).get("whale")
   */
  countByValue(): Action<Map<T, number>> {
    return this.act("countByValue", () => (dataset, run) => combineToMap<T, number>(run, dataset.asKeys(), TALLY));
  }

  /**
   * How many pairs each key has, as a Map that finds its keys by value.
   * @example (await visits.countByKey()).get(["/index.html", 200])
   */
  countByKey<K, V>(this: RDD<Pair<K, V>>): Action<Map<K, number>> {
    return this.act("countByKey", () => (dataset, run) => combineToMap<K, number>(run, dataset.keys().asKeys(), TALLY));
  }

  /**
   * `reduceByKey`, with the result as a Map that finds its keys by value.
   * @example await sales.reduceByKeyLocally((a, b) => a + b)
   */
  reduceByKeyLocally<K, V extends Element>(this: RDD<Pair<K, V>>, f: (a: V, b: V) => V): Action<Map<K, V>> {
    return this.act("reduceByKeyLocally", (call) => {
      const add = call.task("f", f);
      return (dataset, run) => combineToMap<K, V>(run, dataset, { kind: "reduce", add });
    });
  }
}

function mergeBy<T>(call: Call, name: string, f: (a: T, b: T) => T, depth: number): Merge<T> {
  const task = call.task(name, f);
  return { task, onDriver: capturesNothing(f) ? f : undefined, depth: call.integer("depth", depth, 1) };
}

function orderOf<T>(call: Call, compare: Comparator<T> | undefined, reversed: boolean): Order {
  if (compare !== undefined) call.synchronous("compare", compare);
  return { method: call.method, compare: compare as Order["compare"], reversed };
}

function mergeInOrder<T>({ compare }: Order, task: TaskFunction, f: (a: never, b: never) => unknown): Merge<T> {
  const onDriver = !compare || capturesNothing(compare) ? (f as (a: T, b: T) => T) : undefined;
  return { task, onDriver, depth: 1 };
}

function mergeToLeast<T>(call: Call, order: Order): Merge<T> {
  return mergeInOrder(order, call.builtin("least", order), least(DRIVER, order));
}

function reducing<T>(call: Call, merge: Merge<T>): ActionBody<T> {
  return async (dataset, run) =>
    onlyResult(call, await mergePartials(run, dataset.aggregate({ kind: "reduce", add: merge.task }), merge));
}

function folding<U>(call: Call, value: U, add: TaskFunction, merge: Merge<U>): ActionBody<U> {
  const zero = { snapshot: call.value("zero", value), value: copyOf(value) };
  return async (dataset, run) => {
    const partials = dataset.aggregate({ kind: "fold", zero: zero.snapshot, add });
    return (await mergePartials(run, partials, { ...merge, zero }))[0];
  };
}

function ranking<T>(call: Call, size: number, order: Order): ActionBody<T[]> {
  if (size === 0) return () => [];
  const gather = { kind: "fold", zero: call.value("zero", []), add: call.builtin("shortlist", order, size) } as const;
  const trim = { kind: "map", fn: call.builtin("trimShortlist", order, size) } as const;
  const merge = mergeInOrder<T[]>(
    order,
    call.builtin("mergeShortlists", order, size),
    mergeShortlists(DRIVER, order, size),
  );
  return async (dataset, run) => (await mergePartials(run, dataset.aggregate(gather).step(trim), merge))[0] ?? [];
}

async function combineToMap<K, V>(run: ActionRun, pairs: Dataset, combiner: Combiner): Promise<Map<K, V>> {
  const combined =
    pairs.layout || pairs.numPartitions <= 1
      ? pairs.combine(combiner, combiner, false)
      : combineByKey(pairs, hashLayout(Math.ceil(pairs.numPartitions / PARTITIONS_PER_MERGE)), combiner);
  return decodeMap((await run.run(await run.prepare(combined))).flat(), run.call);
}
