import { HashPartitioner, Partitioner, RangePartitioner, taskContext, type RDD } from "rddc";
import { describe, expect, test } from "vitest";
import { upTo, useContext } from "./helpers.js";

const { sc } = useContext();

class Modulo extends Partitioner<number> {
  constructor(readonly numPartitions: number) {
    super();
  }
  getPartition(key: number) {
    return key % this.numPartitions;
  }
  override equals(other: Partitioner) {
    return other instanceof Modulo && other.numPartitions === this.numPartitions;
  }
}

const pairsIn = (partitions: number) => sc.range(0, 40, 1, partitions).map((x) => [x % 8, x]);
const sizesOf = (rdd: RDD<unknown>) => rdd.mapPartitions((xs) => [[...xs].length]).collect();

describe("the default partitioning", () => {
  test("has as many partitions as the largest input", async () => {
    expect(await pairsIn(3).join(pairsIn(5)).getNumPartitions()).toBe(5);
    expect(await sc.emptyRDD<[number, number]>().groupByKey().getNumPartitions()).toBe(1);
  });

  const { sc: configured } = useContext({ defaultParallelism: 7 });
  test("has defaultParallelism partitions if that was set", async () => {
    const pairs = configured.parallelize([[1, 1]], 2);
    expect(await pairs.groupByKey().getNumPartitions()).toBe(7);
    expect(await pairs.partitionBy(3).groupByKey().getNumPartitions()).toBe(3);
    expect(await pairs.distinct().getNumPartitions()).toBe(2);
  });

  test("is an input's partitioner, unless that has far too few partitions", async () => {
    const modulo = new Modulo(2);
    expect(await pairsIn(6).join(pairsIn(2).partitionBy(modulo)).getPartitioner()).toBe(modulo);
    expect(await pairsIn(20).join(pairsIn(2).partitionBy(modulo)).getNumPartitions()).toBe(20);
  });
});

test("a partitioner is kept only where keys cannot change", async () => {
  const placed = pairsIn(2).partitionBy(new Modulo(4));
  const keeps = async (rdds: RDD<unknown>[]) =>
    (await Promise.all(rdds.map((rdd) => rdd.getPartitioner()))).map(Boolean);
  const kept = [
    placed.filter(() => true),
    placed.mapValues((x) => x),
    placed.flatMapValues((x) => [x]),
    placed.sample(true, 2),
    placed.sample(false, 0.5),
    placed.mapPartitions((xs) => xs, true),
    placed.distinct(),
    placed.union(placed),
    placed.subtractByKey(pairsIn(9)),
  ];
  const lost = [placed.map((x) => x), placed.keys(), placed.mapPartitions((xs) => xs), placed.coalesce(2)];
  expect(await keeps(kept)).toEqual(kept.map(() => true));
  expect(await keeps(lost)).toEqual(lost.map(() => false));
});

test("an input that is partitioned as needed is not shuffled again", async () => {
  const stamped = pairsIn(2)
    .partitionBy(new Modulo(4))
    .mapValues(() => taskContext().stageId);
  const other = pairsIn(3);
  const results: RDD<[number, number]>[] = [
    stamped.partitionBy(new Modulo(4)),
    stamped.reduceByKey(Math.max),
    stamped.groupByKey().mapValues(([first]) => first),
    stamped.join(other).mapValues(([stage]) => stage),
    other.cogroup(stamped).mapValues(([, [stage]]) => stage),
    stamped.union(stamped).reduceByKey(Math.max),
    stamped.partitionBy(new Modulo(3)),
  ];
  const inOneStage = results.map((rdd) => rdd.map(([, stage]) => stage === taskContext().stageId).min());
  expect(await Promise.all(inOneStage)).toEqual([true, true, true, true, true, true, false]);
});

test("later jobs reuse a shuffle's output", async () => {
  const computed = sc.longAccumulator();
  const sums = pairsIn(4)
    .map((pair) => (computed.add(1), pair))
    .reduceByKey((a, b) => a + b);
  await Promise.all([sums.count(), sums.values().sum()]);
  await sums.join(sums).collect();
  expect(computed.value).toBe(40);
});

test("keys lie where their partitioner says, on the driver and in a task", async () => {
  const keys = sc.parallelize<unknown>(
    [1, "1", 1n, NaN, -0, null, undefined, ["a", 2], { x: 1 }, new Date(5)] as [],
    3,
  );
  const pairs = keys.map((key) => [key as string, 0]);
  for (const partitioner of [new HashPartitioner(5), await RangePartitioner.sample(4, pairs, false)]) {
    const placed = pairs.partitionBy(partitioner).keys();
    const parts = await placed.glom().collect();
    expect(parts.map((part) => part.map((key) => partitioner.getPartition(key)))).toEqual(
      parts.map((part, index) => part.map(() => index)),
    );
    expect(await placed.filter((key) => partitioner.getPartition(key) === taskContext().partitionId).count()).toBe(10);
  }
});

test("a subclass of HashPartitioner places keys in its own way", async () => {
  class AllInLast extends HashPartitioner {
    override getPartition() {
      return this.numPartitions - 1;
    }
  }
  expect(await sizesOf(pairsIn(2).partitionBy(3).partitionBy(new AllInLast(3)))).toEqual([0, 0, 40]);
});

test("lookup and filterByRange read only the partitions that can match", async () => {
  const read = sc.longAccumulator();
  const sorted = sc
    .range(0, 100, 1, 4)
    .map((x) => [x, -x])
    .sortByKey()
    .mapValues((x) => (read.add(1), x));
  expect(await sorted.lookup(30)).toEqual([-30]);
  expect(read.value).toBe(25);
  expect(await sorted.filterByRange(48, 51).keys().collect()).toEqual([48, 49, 50, 51]);
  expect(read.value).toBe(75);
});

describe("a sort's ranges", () => {
  test("are even when the input's partitions are not", async () => {
    const skewed = sc.union([sc.range(0, 30_000, 1, 1), sc.range(30_000, 30_100, 1, 10)]);
    for (const size of await sizesOf(skewed.sortBy((x) => x, true, 5))) expect(size / 6020).toBeCloseTo(1, 0.4);
  });

  test("share out the rest evenly beside a key that takes most of the rows", async () => {
    const [hot, ...others] = await sizesOf(sc.range(1000).sortBy((x) => Math.max(x, 699), true, 4));
    expect([hot, others]).toEqual([700, [100, 100, 100]]);
  });

  test("are no more than the keys allow", async () => {
    expect(await sc.parallelize([5, 5, 5]).sortBy(Number, true, 8).getNumPartitions()).toBe(2);
    expect(await sc.emptyRDD<number>().sortBy(Number).collect()).toEqual([]);
  });
});

describe("long lineage", () => {
  test("of 10,000 maps", async () => {
    let rdd = sc.range(0, 3, 1, 1);
    for (let step = 0; step < 10_000; step++) rdd = rdd.map((x) => x + 1);
    expect(await rdd.collect()).toEqual([10_000, 10_001, 10_002]);
    expect(rdd.toDebugString().split("\n")).toHaveLength(10_001);
  });

  test("of 10,000 unions", async () => {
    let rdd = sc.emptyRDD<number>();
    for (let step = 0; step < 10_000; step++) rdd = rdd.union(sc.range(step, step + 1, 1, 1));
    expect(await rdd.coalesce(4).collect()).toEqual(upTo(10_000));
  });

  test("of diamonds, which would have 2^40 paths", async () => {
    let rdd = sc.parallelize([[1, 1]], 1);
    for (let step = 0; step < 40; step++) rdd = rdd.union(rdd.map((pair) => pair)).reduceByKey((a, b) => a + b, 1);
    expect(await rdd.collect()).toEqual([[1, 2 ** 40]]);
    expect(rdd.toDebugString().split("\n").length).toBeLessThan(200);
  });
});
