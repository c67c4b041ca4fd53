// Inputs and results from Apache Spark's own tests. The reference must pass them too, as other tests trust it.
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { Context, Partitioner, type RDD } from "rddc";
import { afterAll, describe, expect, it } from "vitest";
import * as reference from "../reference/index.js";

const FILE = resolve(import.meta.dirname, "../../../shared/data/spark-vectors.json");

interface Input {
  input: unknown[] | { range: { start: number; endExclusive: number; step: number } };
  partitions: number;
}
interface Vector extends Input {
  op: string;
  others?: Input[];
  "description of the call": string;
  expected: unknown;
  compare: string;
}
type Any = RDD<any>;

class ByParity extends Partitioner<number> {
  readonly numPartitions = 2;
  getPartition(key: number) {
    return key % 2;
  }
}

const add = (a: number, b: number) => a + b;
const total = (xs: Iterable<number>) => [...xs].reduce(add, 0);
const addInPlace = (a: number[], b: number[]) => ((a[0] += b[0]), a);
const wrapped = (rdd: Any) => rdd.map((x): number[] => [x]);
const partitionsOf = (rdd: Any) => rdd.glom().collect();
const countsFor = (edges: number[]) => async (rdd: Any) => (await rdd.map(Number).histogram(edges)).counts;

/** By a vector's operation and description; or by its operation alone. A returned RDD is collected. */
const CALLS: Record<string, (rdd: Any, ...others: Any[]) => unknown> = {
  parallelize: partitionsOf,
  range: (rdd) => rdd,
  map: (rdd) => rdd.map((x) => [x, 1]),
  flatMap: (rdd) => rdd.flatMap((x) => Array.from({ length: x }, (_, i) => i + 1)),
  mapPartitions: (rdd) => rdd.mapPartitions((xs) => [total(xs)]),
  mapPartitionsWithIndex: (rdd) => rdd.mapPartitionsWithIndex((index, xs) => [[index, total(xs)]]),
  distinct: (rdd) => rdd.distinct(),
  union: (rdd, other) => rdd.union(other),
  subtract: (rdd, other) => rdd.subtract(other),
  async "subtract: subtract the other; report elements and partition count"(rdd, other) {
    const rest = rdd.subtract(other);
    return { elements: await rest.collect(), numPartitions: await rest.getNumPartitions() };
  },
  cartesian: (rdd, other) => rdd.cartesian(other),
  "coalesce: coalesce to 2, list each partition": (rdd) => partitionsOf(rdd.coalesce(2)),
  "coalesce: coalesce to 3, list each partition": (rdd) => partitionsOf(rdd.coalesce(3)),
  "coalesce: coalesce to 0": (rdd) => rdd.coalesce(0),
  zip: (rdd, other) => partitionsOf(rdd.zip(other)),
  zipWithIndex: (rdd) => rdd.zipWithIndex(),
  sortByKey: (rdd) => rdd.sortByKey(true, 2),
  sortBy: (rdd) => rdd.sortBy((text) => text.split("|")[0], false),
  "repartitionAndSortWithinPartitions: 2 partitions by key mod 2, ascending; list each partition": (rdd) =>
    partitionsOf(rdd.repartitionAndSortWithinPartitions(new ByParity())),
  "repartitionAndSortWithinPartitions: 2 partitions by key mod 2, descending; list each partition": (rdd) =>
    partitionsOf(rdd.repartitionAndSortWithinPartitions(new ByParity(), false)),
  "pipe: pipe through cat": (rdd) => rdd.pipe("cat"),
  "pipe: pipe through printenv MY_TEST_ENV with that variable set to LALALA": (rdd) =>
    rdd.pipe(["printenv", "MY_TEST_ENV"], { env: { MY_TEST_ENV: "LALALA" } }),
  reduce: (rdd) => rdd.reduce(add),
  async treeAggregate(rdd) {
    const depths = [1, 2, 3, 4, 5, 6, 7, 8, 9];
    const sums = await Promise.all(
      depths.map((depth) => wrapped(rdd).treeAggregate([0], addInPlace, addInPlace, depth)),
    );
    return [...new Set(sums.flat())];
  },
  fold: (rdd) => wrapped(rdd).fold([0], addInPlace),
  aggregate: (rdd) =>
    rdd.aggregate(
      [0, 0],
      ([sum, count], x) => [sum + x, count + 1],
      (a, b) => [a[0] + b[0], a[1] + b[1]],
    ),
  max: (rdd) => rdd.max(),
  mean: (rdd) => rdd.mean(),
  variance: (rdd) => rdd.variance(),
  sampleVariance: (rdd) => rdd.sampleVariance(),
  sampleStdev: (rdd) => rdd.sampleStdev(),
  "histogram: 2 automatic buckets": (rdd) => rdd.histogram(2),
  "histogram: 1 automatic bucket, all values equal": (rdd) => rdd.histogram(1),
  "histogram: counts for edges [0, 5, 25, 50]": countsFor([0, 5, 25, 50]),
  "histogram: counts for edges [0, 15, 30, 45, 60]": countsFor([0, 15, 30, 45, 60]),
  'histogram: counts for edges ["-Infinity", 0, "Infinity"] (quoted NaN/Infinity are numbers)': countsFor([
    -Infinity,
    0,
    Infinity,
  ]),
  "histogram: counts for edges [0, 10]": countsFor([0, 10]),
  "histogram: a single edge [1]": countsFor([1]),
  countByValue: async (rdd) => [...(await rdd.countByValue())],
  top: (rdd) => rdd.top(3, (a, b) => (String(a) < String(b) ? -1 : 1)),
  takeOrdered: (rdd) => rdd.takeOrdered(6, (a, b) => b - a),
  "take: take 10": (rdd) => rdd.take(10),
  "take: keep x > 90, take 3": (rdd) => rdd.filter((x) => x > 90).take(3),
  isEmpty: (rdd) => rdd.filter((x) => x < 0).isEmpty(),
  reduceByKey: (rdd) => rdd.reduceByKey(add, 10),
  countByKey: async (rdd) => [...(await rdd.countByKey())],
  groupByKey: (rdd) => rdd.groupByKey(),
  aggregateByKey: (rdd) =>
    rdd
      .aggregateByKey(
        new Set<unknown>(),
        (set, value) => set.add(value),
        (a, b) => (b.forEach((value) => a.add(value)), a),
      )
      .mapValues((set) => [...set]),
  async foldByKey(rdd) {
    const lists = rdd.mapValues((value): unknown[] => [value]).cache();
    const before = await lists.collect();
    const folded = await lists.foldByKey([], (a, b) => (a.push(...b), a)).collect();
    expect(await lists.collect()).toEqual(before);
    return folded;
  },
  mapValues: (rdd) => rdd.mapValues((list: any) => list.length),
  lookup: (rdd) => rdd.lookup(5),
  join: (rdd, other) => rdd.join(other),
  leftOuterJoin: (rdd, other) => rdd.leftOuterJoin(other),
  "leftOuterJoin: join with a zero-partition RDD; number of results": (rdd, other) => rdd.leftOuterJoin(other).count(),
  fullOuterJoin: (rdd, other) => rdd.fullOuterJoin(other),
  cogroup: (rdd, other) => rdd.cogroup(other),
  groupWith: (rdd, ...others) => rdd.groupWith(...others),
};

function rddOf(sc: Context, { input, partitions }: Input): Any {
  if (partitions === 0) return sc.emptyRDD();
  if (Array.isArray(input)) return sc.parallelize(input as any[], partitions);
  return sc.range(input.range.start, input.range.endExclusive, input.range.step, partitions);
}

/** As JSON has it, which turns an outer join's `undefined` into the vectors' null. */
async function resultOf(sc: Context, vector: Vector) {
  const call = CALLS[`${vector.op}: ${vector["description of the call"]}`] ?? CALLS[vector.op];
  const result: any = await call(rddOf(sc, vector), ...(vector.others ?? []).map((other) => rddOf(sc, other)));
  return JSON.parse(JSON.stringify(result.collect ? await result.collect() : result));
}

const unordered = (items: any) => items.map((item: unknown) => JSON.stringify(item)).sort();
const vectors: Vector[] = existsSync(FILE) ? JSON.parse(readFileSync(FILE, "utf8")) : [];

describe.each([
  ["rddc", new Context({ master: "local[2]" })],
  ["the reference", new reference.Context() as unknown as Context],
])("%s", (_name, sc) => {
  afterAll(() => sc.stop());
  if (vectors.length === 0) it.skip("needs ../shared/data/spark-vectors.json");

  it.each(vectors.map((vector) => [vector.op, vector["description of the call"], vector] as const))(
    "%s: %s",
    async (_op, _description, vector) => {
      const { compare, expected } = vector;
      const result = resultOf(sc, vector);
      if (compare === "throws")
        await expect(result).rejects.toMatchObject({ code: expect.stringMatching(/^[a-z-]+$/) });
      else if (compare === "exact") expect(await result).toEqual(expected);
      else if (compare === "within 0.001") expect(Math.abs((await result) - Number(expected))).toBeLessThan(0.001);
      // Some vectors allow a key's values in any order. Here they keep that of the input, as in the expected lists.
      else expect(unordered(await result)).toEqual(unordered(expected));
    },
  );
});
