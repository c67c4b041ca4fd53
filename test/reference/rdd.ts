// Transformations that shuffle.
import { sorted } from "./actions.js";
import { copyEach, once } from "./dataset.js";
import { demand, partitionCount } from "./errors.js";
import { asPair, Narrow } from "./narrow.js";
import { HashPartitioner, RangePartitioner, type Partitioner } from "./partitioners.js";
import { compare, copy, groupPairs } from "./values.js";

type Partitioning = number | Partitioner;
type Pair = [any, any];
type Pairs = RDD<any>;

const orMissing = (values: unknown[]) => (values.length > 0 ? values : [undefined]);
const asTheyAre = (values: unknown[]) => values;
const byKey = (ascending: boolean) => (a: Pair, b: Pair) => (ascending ? 1 : -1) * compare(a[0], b[0]);

export class RDD<T> extends Narrow<T> {
  /** Spark's `defaultPartitioner`. */
  #partitionerFor(partitioning: Partitioning | undefined, others: Pairs[] = []): Partitioner {
    if (typeof partitioning === "number") return new HashPartitioner(partitioning);
    if (partitioning) return partitioning;
    const inputs = [this, ...others].sort((a, b) => b.partitions - a.partitions);
    const existing = inputs.find((input) => input.partitioner)?.partitioner;
    const count = this.context.chosenParallelism ?? Math.max(inputs[0].partitions, 1);
    const isEligible =
      existing && (inputs[0].partitions < 10 * existing.numPartitions || count <= existing.numPartitions);
    return isEligible ? existing : new HashPartitioner(count);
  }

  /** Each output partition has its pairs in the order of the input. */
  #shuffle(partitioner: Partitioner, prepare: (pairs: Pair[]) => void = () => {}): Pairs {
    const placed = once(async () => {
      const pairs = (await this.eachPartition((xs) => xs.map(asPair).map(([k, v]): Pair => [copy(k), copy(v)]))).flat();
      prepare(pairs);
      const buckets = Array.from({ length: partitioner.numPartitions }, (): Pair[] => []);
      for (const pair of pairs) {
        const bucket = buckets[partitioner.getPartition(pair[0])];
        demand(bucket, "The partitioner answered out of range", "partition-out-of-range");
        bucket.push(pair);
      }
      return buckets;
    });
    return this.derive(partitioner.numPartitions, async (i) => copyEach((await placed())[i]), partitioner);
  }

  partitionBy(partitioning: Partitioning): Pairs {
    const partitioner = this.#partitionerFor(partitioning);
    return this.partitioner?.equals(partitioner) ? this : this.#shuffle(partitioner);
  }

  repartition(numPartitions: number): RDD<T> {
    const dealt = once(async () => (await this.eachPartition(copyEach)).flat());
    const compute = async (i: number) => copyEach((await dealt()).filter((_, at) => at % numPartitions === i));
    return this.derive(partitionCount(numPartitions), compute);
  }

  combineByKey<C>(
    create: (v: any) => C,
    add: (acc: C, v: any) => C,
    merge: (a: C, b: C) => C,
    partitioning?: Partitioning,
  ) {
    const combine = (pairs: any[], first: (v: any) => C, next: (acc: C, v: any) => C) =>
      groupPairs(pairs.map(asPair)).map(([key, [head, ...rest]]) => [
        key,
        rest.reduce((acc, v) => next(acc, v), first(head)),
      ]);
    return this.each((pairs) => combine(pairs, create, add), true)
      .partitionBy(this.#partitionerFor(partitioning))
      .each((pairs) => combine(pairs, (c) => c, merge), true);
  }

  reduceByKey(f: (a: any, b: any) => any, partitioning?: Partitioning): Pairs {
    return this.combineByKey((v) => v, f, f, partitioning);
  }

  aggregateByKey<U>(zero: U, add: (acc: U, v: any) => U, merge: (a: U, b: U) => U, partitioning?: Partitioning): Pairs {
    const kept = copy(zero);
    return this.combineByKey((v) => add(copy(kept), v), add, merge, partitioning);
  }

  foldByKey<V>(zero: V, f: (a: V, b: V) => V, partitioning?: Partitioning): Pairs {
    return this.aggregateByKey(zero, f, f, partitioning);
  }

  groupByKey(partitioning?: Partitioning): Pairs {
    return this.#cogroup([], partitioning).mapValues(([values]) => values);
  }

  groupBy(f: (x: T) => unknown, partitioning?: Partitioning): Pairs {
    return this.keyBy(f).groupByKey(this.#partitionerFor(partitioning));
  }

  countApproxDistinctByKey(): Pairs {
    return this.groupByKey().mapValues((values: unknown[]) => groupPairs(values.map((v) => [v, v])).length);
  }

  distinct(numPartitions = Math.max(this.partitions, 1)): RDD<T> {
    const unique = (xs: T[]) => groupPairs(xs.map((x) => [x, x] as const)).map(([x]) => x);
    if (this.partitioner && numPartitions === this.partitions) return this.each(unique, true);
    return this.groupBy((x) => x, numPartitions).keys();
  }

  #cogroup(others: Pairs[], partitioning?: Partitioning): Pairs {
    const partitioner = this.#partitionerFor(partitioning, others);
    const sides = [this as Pairs, ...others].map((side) => side.partitionBy(partitioner));
    const compute = async (i: number) => {
      const tagged: Pair[] = [];
      for (const [side, rdd] of sides.entries()) {
        for (const [key, value] of await rdd.partition(i)) tagged.push([key, { side, value }]);
      }
      return groupPairs(tagged).map(([key, all]) => [
        key,
        sides.map((_, side) => all.filter((one) => one.side === side).map((one) => one.value)),
      ]);
    };
    return this.derive(partitioner.numPartitions, compute, partitioner);
  }

  cogroup(other: Pairs, partitioning?: Partitioning): Pairs {
    return this.#cogroup([other], partitioning);
  }

  groupWith(...others: Pairs[]): Pairs {
    return this.#cogroup(others);
  }

  #join(left: typeof asTheyAre, right: typeof asTheyAre) {
    return (other: Pairs, partitioning?: Partitioning): Pairs =>
      this.cogroup(other, partitioning).flatMapValues(([vs, ws]) =>
        left(vs).flatMap((v) => right(ws).map((w) => [copy(v), copy(w)])),
      );
  }

  join = this.#join(asTheyAre, asTheyAre);
  leftOuterJoin = this.#join(asTheyAre, orMissing);
  rightOuterJoin = this.#join(orMissing, asTheyAre);
  fullOuterJoin = this.#join(orMissing, orMissing);

  subtractByKey(other: Pairs, partitioning: Partitioning = this.partitioner ?? Math.max(this.partitions, 1)): Pairs {
    return this.cogroup(other, partitioning).flatMapValues(([vs, ws]) => (ws.length > 0 ? [] : vs));
  }

  subtract(other: RDD<T>, partitioning: Partitioning = Math.max(this.partitions, 1)): RDD<T> {
    const [mine, theirs] = [this, other].map((rdd) => rdd.keyBy((x) => x));
    return mine.subtractByKey(theirs, partitioning).values();
  }

  intersection(other: RDD<T>, partitioning?: Partitioning): RDD<T> {
    const [mine, theirs] = [this, other].map((rdd) => rdd.keyBy((x) => x));
    const groups = mine.cogroup(theirs, partitioning);
    return groups.filter(([, [vs, ws]]) => vs.length > 0 && ws.length > 0).keys();
  }

  sortByKey(ascending = true, numPartitions = Math.max(this.partitions, 1)): Pairs {
    const ranges = new RangePartitioner(numPartitions, ascending);
    const shuffled = this.#shuffle(ranges, (pairs) => ranges.fit(pairs.map(([key]) => key)));
    return shuffled.each((pairs) => sorted(pairs, byKey(ascending)), true);
  }

  sortBy(key: (x: T) => unknown, ascending = true, numPartitions?: number): RDD<T> {
    return this.keyBy(key).sortByKey(ascending, numPartitions).values();
  }

  repartitionAndSortWithinPartitions(partitioning: Partitioning, ascending = true): Pairs {
    return this.partitionBy(partitioning).each((pairs) => sorted(pairs, byKey(ascending)), true);
  }
}
