// Transformations of one RDD of [key, value] pairs. Keys compare by value.
import { show } from "../../runtime/arguments.js";
import { copyOf } from "../../runtime/driver/results.js";
import { Call } from "../../runtime/plan/call.js";
import { combineByKey, partitionBy } from "../../runtime/plan/keyed.js";
import { layoutOf } from "../../runtime/plan/layouts.js";
import type { Combiner } from "../../runtime/plan/stage.js";
import type { Element, Pair, Partitioning, Zero } from "../types.js";
import { checkFraction, seedOf } from "./arguments.js";
import type { RDD } from "./rdd.js";
import { sorter, WideTransformations } from "./wide.js";

export abstract class PairTransformations<out T> extends WideTransformations<T> {
  /**
   * The key of each pair.
   * @example counts.keys()
   */
  keys<K, V>(this: RDD<Pair<K, V>>): RDD<K> {
    return this.withStep(new Call("keys"), { kind: "keys" });
  }

  /**
   * The value of each pair.
   * @example await counts.values().sum()
   */
  values<K, V>(this: RDD<Pair<K, V>>): RDD<V> {
    return this.withStep(new Call("values"), { kind: "values" });
  }

  /**
   * Applies `f` to each value. Unlike `map`, it keeps the partitioner.
   * @example totals.mapValues(({ sum, count }) => sum / count)
   */
  mapValues<K, V, U extends Element>(this: RDD<Pair<K, V>>, f: (v: V) => U): RDD<[K, U]> {
    return this.applyStep("mapValues", f);
  }

  /**
   * Pairs the key with each element that `f` gives for its value. Keeps the partitioner.
   * @example documents.flatMapValues((text) => text.split(" "))
   */
  flatMapValues<K, V, U extends Element>(this: RDD<Pair<K, V>>, f: (v: V) => Iterable<U>): RDD<[K, U]> {
    return this.applyStep("flatMapValues", f);
  }

  /**
   * As `sample`, with a fraction for each key. A key that has none is an error.
   * @example mail.sampleByKey(false, new Map([["spam", 0.1], ["ham", 1]]), 42)
   */
  sampleByKey<K, V>(
    this: RDD<Pair<K, V>>,
    withReplacement: boolean,
    fractions: ReadonlyMap<K, number>,
    seed?: number,
  ): RDD<[K, V]> {
    const call = new Call("sampleByKey");
    call.boolean("withReplacement", withReplacement);
    const entries = [...call.that("fractions", fractions, typeof fractions?.get === "function", "a Map")];
    for (const [key, fraction] of entries)
      checkFraction(call, `the fraction of ${show(key)}`, fraction, withReplacement);
    const fn = call.builtin("stratified", call.origin, seedOf(call, seed), withReplacement, entries);
    return this.derive(call, ([input]) => input.step({ kind: "flatMap", fn }).laidOut(input.layout));
  }

  /**
   * Keeps the pairs whose key is from `lower` to `upper`, both included. After a sort it reads only the partitions
   * that can hold such keys.
   * @example byDay.sortByKey().filterByRange("2024-03-01", "2024-03-31")
   */
  filterByRange<K, V>(this: RDD<Pair<K, V>>, lower: K, upper: K): RDD<[K, V]> {
    const call = new Call("filterByRange");
    const step = { kind: "filter", fn: call.builtin("keyInRange", call.origin, lower, upper) } as const;
    const ends = copyOf([lower, upper]);
    return this.derive(call, ([input]) => {
      const { layout } = input;
      if (layout?.routing.kind !== "range") return input.step(step);
      const [first, last] = ends.map((key) => layout.partitioner.getPartition(key)).sort((a, b) => a - b);
      return input.select(first, last + 1).step(step);
    });
  }

  /**
   * Moves each pair to the partition of its key. Cache the result, and joins and lookups on it need no more shuffles.
   * @example const links = edges.partitionBy(8).cache();
   */
  partitionBy<K, V>(this: RDD<Pair<K, V>>, partitioning: Partitioning): RDD<[K, V]> {
    const call = new Call("partitionBy");
    const layout = layoutOf(call, partitioning);
    return this.derive(call, ([input]) => partitionBy(input, layout));
  }

  /**
   * Gathers the values of each key, which must fit in a worker's memory. To add them up, prefer `reduceByKey`.
   * @example await sc.parallelize([["a", 1], ["a", 2]]).groupByKey().collect() // [["a", [1, 2]]]
   */
  groupByKey<K, V>(this: RDD<Pair<K, V>>, partitioning?: Partitioning): RDD<[K, V[]]> {
    const call = new Call("groupByKey");
    const choose = this.chooseLayout(call, partitioning);
    return this.derive(call, ([input]) => partitionBy(input, choose([input])).group());
  }

  /**
   * Merges the values of each key with `f`, which must be associative. It merges before the shuffle too.
   * @example words.map((word) => [word, 1]).reduceByKey((a, b) => a + b)
   */
  reduceByKey<K, V extends Element>(
    this: RDD<Pair<K, V>>,
    f: (a: V, b: V) => V,
    partitioning?: Partitioning,
  ): RDD<[K, V]> {
    const call = new Call("reduceByKey");
    const combiner = { kind: "reduce", add: call.task("f", f) } as const;
    return this.combined(call, partitioning, combiner, combiner);
  }

  /**
   * As `reduceByKey`, where each key starts from a copy of `zero` in each partition.
   * @example scores.foldByKey(0, (a, b) => Math.max(a, b))
   */
  foldByKey<K, V extends Element>(
    this: RDD<Pair<K, V>>,
    zero: V,
    f: (a: V, b: V) => V,
    partitioning?: Partitioning,
  ): RDD<[K, V]> {
    const call = new Call("foldByKey");
    const add = call.task("f", f);
    const combiner = { kind: "fold", zero: call.value("zero", zero), add } as const;
    return this.combined(call, partitioning, combiner, { kind: "reduce", add });
  }

  /**
   * Adds each key's values to a copy of `zero`, and merges the partitions' results. Both functions may change their
   * first argument.
   * @example prices.aggregateByKey([0, 0], ([sum, n], x) => [sum + x, n + 1], (a, b) => [a[0] + b[0], a[1] + b[1]])
   */
  aggregateByKey<K, V, U extends Zero>(
    this: RDD<Pair<K, V>>,
    zero: U,
    add: (acc: U, v: V) => U,
    merge: (a: U, b: U) => U,
    partitioning?: Partitioning,
  ): RDD<[K, U]>;
  /** For a zero value that may be null or undefined. */
  aggregateByKey<K, V, U extends Element>(
    this: RDD<Pair<K, V>>,
    zero: U,
    add: (acc: U, v: V) => U,
    merge: (a: U, b: U) => U,
    partitioning?: Partitioning,
  ): RDD<[K, U]>;
  aggregateByKey<K, V, U extends Element>(
    this: RDD<Pair<K, V>>,
    zero: U,
    add: (acc: U, v: V) => U,
    merge: (a: U, b: U) => U,
    partitioning?: Partitioning,
  ): RDD<[K, U]> {
    const call = new Call("aggregateByKey");
    const combiner = { kind: "fold", zero: call.value("zero", zero), add: call.task("add", add) } as const;
    return this.combined(call, partitioning, combiner, { kind: "reduce", add: call.task("merge", merge) });
  }

  /**
   * As `aggregateByKey`, where `create` makes a key's result from its first value.
   * @example tags.combineByKey((tag) => new Set([tag]), (set, tag) => set.add(tag), (a, b) => new Set([...a, ...b]))
   */
  combineByKey<K, V, C>(
    this: RDD<Pair<K, V>>,
    create: (v: V) => C,
    add: (acc: C, v: V) => C,
    merge: (a: C, b: C) => C,
    partitioning?: Partitioning,
  ): RDD<[K, C]> {
    const call = new Call("combineByKey");
    const combiner = { kind: "create", create: call.task("create", create), add: call.task("add", add) } as const;
    return this.combined(call, partitioning, combiner, { kind: "reduce", add: call.task("merge", merge) });
  }

  /**
   * Sorts by the natural order of the keys, across partitions. Stable.
   * @example counts.sortByKey(false)
   */
  sortByKey<K, V>(this: RDD<Pair<K, V>>, ascending: boolean = true, numPartitions?: number): RDD<[K, V]> {
    const call = new Call("sortByKey");
    const sort = sorter(call, ascending, numPartitions);
    return this.derive(call, ([input], planner) => sort(input, planner));
  }

  /**
   * Partitions by key, and sorts each partition by key, in one shuffle.
   * @example readings.repartitionAndSortWithinPartitions(new ByStation(8))
   */
  repartitionAndSortWithinPartitions<K, V>(
    this: RDD<Pair<K, V>>,
    partitioning: Partitioning,
    ascending: boolean = true,
  ): RDD<[K, V]> {
    const call = new Call("repartitionAndSortWithinPartitions");
    const layout = layoutOf(call, partitioning);
    call.boolean("ascending", ascending);
    return this.derive(call, ([input]) => partitionBy(input, layout).sort(ascending));
  }

  /** @internal */
  combined<U>(call: Call, partitioning: Partitioning | undefined, combiner: Combiner, merge: Combiner): RDD<U> {
    const choose = this.chooseLayout(call, partitioning);
    return this.derive(call, ([input]) => combineByKey(input, choose([input]), combiner, merge));
  }
}
