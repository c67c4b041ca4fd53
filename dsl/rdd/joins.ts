// Transformations of several RDDs of pairs. An input that is partitioned as needed is not shuffled again.
import { Call } from "../../runtime/plan/call.js";
import type { Dataset } from "../../runtime/plan/dataset.js";
import { partitionBy, partitionKeys } from "../../runtime/plan/keyed.js";
import { hashLayout } from "../../runtime/plan/layouts.js";
import type { Pair, Partitioning } from "../types.js";
import type { RDDCore } from "./core.js";
import { PairTransformations } from "./pairs.js";
import type { RDD } from "./rdd.js";

export abstract class Joins<out T> extends PairTransformations<T> {
  /**
   * A pair for each two values with the same key, one from each side. Pass the smaller RDD as `other`.
   * @example orders.join(customers) // [customerId, [order, customer]]
   */
  join<K, V, W>(this: RDD<Pair<K, V>>, other: RDD<Pair<K, W>>, partitioning?: Partitioning): RDD<[K, [V, W]]> {
    return this.aligned("join", [other], partitioning, ([left, right]) => left.join(right, "inner"));
  }

  /**
   * As `join`, and keeps this RDD's unmatched pairs, with `undefined` for the other side.
   * @example customers.leftOuterJoin(orders).filter(([, [, order]]) => order === undefined)
   */
  leftOuterJoin<K, V, W>(
    this: RDD<Pair<K, V>>,
    other: RDD<Pair<K, W>>,
    partitioning?: Partitioning,
  ): RDD<[K, [V, W | undefined]]> {
    return this.aligned("leftOuterJoin", [other], partitioning, ([left, right]) => left.join(right, "left"));
  }

  /**
   * As `join`, and keeps the unmatched pairs of `other`, with `undefined` for this side.
   * @example orders.rightOuterJoin(customers)
   */
  rightOuterJoin<K, V, W>(
    this: RDD<Pair<K, V>>,
    other: RDD<Pair<K, W>>,
    partitioning?: Partitioning,
  ): RDD<[K, [V | undefined, W]]> {
    return this.aligned("rightOuterJoin", [other], partitioning, ([left, right]) => left.join(right, "right"));
  }

  /**
   * As `join`, and keeps the unmatched pairs of both, with `undefined` for the absent side.
   * @example before.fullOuterJoin(after).filter(([, [old, now]]) => old !== now)
   */
  fullOuterJoin<K, V, W>(
    this: RDD<Pair<K, V>>,
    other: RDD<Pair<K, W>>,
    partitioning?: Partitioning,
  ): RDD<[K, [V | undefined, W | undefined]]> {
    return this.aligned("fullOuterJoin", [other], partitioning, ([left, right]) => left.join(right, "full"));
  }

  /**
   * For each key in either RDD, the values that each has for it.
   * @example clicks.cogroup(purchases) // [userId, [clicks[], purchases[]]]
   */
  cogroup<K, V, W>(this: RDD<Pair<K, V>>, other: RDD<Pair<K, W>>, partitioning?: Partitioning): RDD<[K, [V[], W[]]]> {
    return this.aligned("cogroup", [other], partitioning, ([first, ...rest]) => first.cogroup(rest));
  }

  /**
   * `cogroup` with any number of others.
   * @example clicks.groupWith(purchases, refunds) // [userId, [clicks[], purchases[], refunds[]]]
   */
  groupWith<K, V, Ws extends unknown[]>(
    this: RDD<Pair<K, V>>,
    ...others: { [I in keyof Ws]: RDD<Pair<K, Ws[I]>> }
  ): RDD<[K, [V[], ...{ [I in keyof Ws]: Ws[I][] }]]> {
    return this.aligned("groupWith", others, undefined, ([first, ...rest]) => first.cogroup(rest));
  }

  /**
   * The pairs whose key is not in `other`. By default, partitioned as this RDD is.
   * @example users.subtractByKey(banned)
   */
  subtractByKey<K, V>(this: RDD<Pair<K, V>>, other: RDD<Pair<K, unknown>>, partitioning?: Partitioning): RDD<[K, V]> {
    const call = new Call("subtractByKey");
    const choose = this.chooseLayout(call, partitioning, ([left]) => left.layout ?? hashLayout(left.numPartitions));
    const build = ([left, right]: Dataset[]): Dataset => {
      const layout = choose([left]);
      return partitionBy(left, layout).join(partitionKeys(right, layout), "anti");
    };
    return this.derive(call, build, [other]);
  }

  /** `combine` is given this RDD and `others`, all in one layout. @internal */
  aligned<U>(
    method: string,
    others: readonly RDDCore[],
    partitioning: Partitioning | undefined,
    combine: (inputs: Dataset[]) => Dataset,
  ): RDD<U> {
    const call = new Call(method);
    const choose = this.chooseLayout(call, partitioning);
    const build = (inputs: Dataset[]): Dataset => {
      const layout = choose(inputs);
      // An RDD that is joined with itself is shuffled once.
      const placed = new Map(inputs.map((input) => [input.node, partitionBy(input, layout)]));
      return combine(inputs.map(({ node }) => placed.get(node)!));
    };
    return this.derive(call, build, others);
  }
}
