import { taskContext } from "rddc";
import { describe, expect, test } from "vitest";
import { failureOf, upTo, useContext } from "./helpers.js";

const { sc } = useContext();

describe("arguments are copied at the call", () => {
  test("elements and zero values", async () => {
    const elements = [[1], [2]];
    const zero = [0];
    const folding = sc.parallelize(elements, 2).fold(zero, (a, b) => (a.push(...b), a));
    elements[0][0] = zero[0] = 9;
    expect(await folding).toEqual([0, 0, 1, 0, 2]);
  });

  test("what a merge function or comparator captures", async () => {
    let glue = "-";
    let sign = 1;
    const letters = sc.parallelize("abcd", 3);
    const numbers = sc.range(0, 9, 1, 3);
    const results = Promise.all([
      letters.reduce((a, b) => a + glue + b),
      letters.fold("", (a, b) => a + glue + b),
      numbers.max((a, b) => sign * (a - b)),
      numbers.top(2, (a, b) => sign * (a - b)),
    ]);
    [glue, sign] = ["+", -1];
    expect(await results).toEqual(["a-b-c-d", "--a--b--c-d", 8, [8, 7]]);
  });
});

test("a merge gives instances of the driver's classes, wherever it runs", async () => {
  class Money {
    constructor(readonly cents: number) {}
    plus(other: Money) {
      return new Money(this.cents + other.cents);
    }
  }
  const amounts = sc.range(1, 5, 1, 4).map((cents) => new Money(cents));
  expect(await amounts.reduce((a, b) => a.plus(b))).toStrictEqual(new Money(10));
  expect(await amounts.reduce((a, b) => new Money(a.cents + b.cents))).toStrictEqual(new Money(10));
});

test.for([1, 2, 3, 9])("a tree of depth %i merges in partition order", async (depth) => {
  const digits = sc.range(0, 60, 1, 30).map((x) => `${x},`);
  const expected = upTo(60).join(",") + ",";
  const concat = (a: string, b: string) => a + b;
  expect(await digits.treeReduce(concat, depth)).toBe(expected);
  expect(await digits.treeAggregate("", concat, concat, depth)).toBe(expected);
});

test("an RDD with no partitions answers every action", async () => {
  const none = sc.emptyRDD<number>();
  const start = 7;
  expect(await none.fold(start, (a, b) => a + b + start)).toBe(7);
  expect(await Promise.all([none.sum(), none.mean(), none.countApproxDistinct()])).toEqual([0, NaN, 0]);
  expect(await Promise.all([none.top(1), none.takeSample(true, 2), none.zipWithIndex().collect()])).toEqual([
    [],
    [],
    [],
  ]);
  expect(await none.countByValue()).toEqual(new Map());
  expect(await none.countApprox(100)).toMatchObject({ value: 0, complete: true });
});

test("top and takeOrdered agree with a stable sort", async () => {
  const rows = upTo(500).map((at) => [(at * 37) % 11, at]);
  const rdd = sc.parallelize(rows, 5);
  expect(await rdd.takeOrdered(60, (a, b) => a[0] - b[0])).toEqual(rows.toSorted((a, b) => a[0] - b[0]).slice(0, 60));
  expect(await rdd.top(3, (a, b) => a[0] - b[0])).toEqual(rows.toSorted((a, b) => b[0] - a[0]).slice(0, 3));
  const mixed = sc.parallelize([1, undefined, 0], 1);
  expect(await mixed.takeOrdered(3)).toEqual(await mixed.sortBy((x) => x).collect());
});

test("returned Maps find their keys by value", async () => {
  const pairs = sc.range(0, 40, 1, 20).map((x) => [["k", x % 2], x]);
  expect((await pairs.countByKey()).get(["k", 1])).toBe(20);
  expect((await pairs.keys().countByValue()).get(["k", 0])).toBe(20);
  expect((await pairs.collectAsMap()).get(["k", 0])).toBe(38);
  expect((await pairs.reduceByKeyLocally(Math.min)).get(["k", 1])).toBe(1);
});

test("take reads one partition, then a growing number, and stops inside one", async () => {
  const opened = sc.collectionAccumulator<number>();
  const numbers = sc.range(0, 1000, 1, 100).mapPartitionsWithIndex((index, xs) => (opened.add(index), xs));
  expect(await numbers.take(3)).toEqual([0, 1, 2]);
  expect(opened.value).toEqual([0]);
  opened.reset();
  expect(await numbers.filter((x) => x >= 45).take(2)).toEqual([45, 46]);
  expect(opened.value).toEqual([0, 1, 2, 3, 4]);
  expect(await sc.range(0, 1e15, 1, 2).take(2)).toEqual([0, 1]);
});

test("toLocalIterator computes a partition when it is reached", async () => {
  const opened = sc.longAccumulator();
  const seen = [];
  for await (const x of sc.range(0, 100, 1, 10).mapPartitions((xs) => (opened.add(1), xs))) {
    if (seen.push(x) === 15) break;
  }
  expect([seen, opened.value]).toEqual([upTo(15), 2]);
});

describe("maxResultSize", () => {
  const { sc: small } = useContext({ maxResultSize: "100k", master: "local" });

  test.for([1, 20])("refuses a larger result from %i partitions", async (partitions) => {
    const failure = await failureOf(() => small.range(0, 50_000, 0.5, partitions).collect());
    expect(failure).toMatch(/^result-too-large: .*maxResultSize/s);
  });

  test("does not hold back a stream, or a sort's sample", async () => {
    let count = 0;
    for await (const _ of small.range(0, 50_000, 0.5, 2)) count += Number(_ >= 0);
    expect(count).toBe(100_000);
    expect(await small.range(0, 50_000, 0.5, 30).sortBy(Math.sin).count()).toBe(100_000);
  });
});

test("range keeps to its end, whatever the step", async () => {
  expect(await sc.range(3).collect()).toEqual([0, 1, 2]);
  expect(await sc.range(5, 0, -2).collect()).toEqual([5, 3, 1]);
  expect(await sc.range(1, 1.3, 0.1).count()).toBe(3);
  expect(await sc.range(5, 0).count()).toBe(0);
});

test("a task knows its partition and attempt", async () => {
  const retried = sc.range(0, 2, 1, 2).map(() => {
    const { partitionId, attempt } = taskContext();
    if (attempt < partitionId) throw new Error("not yet");
    return [partitionId, attempt];
  });
  expect(await retried.collect()).toEqual([
    [0, 0],
    [1, 1],
  ]);
});

test("toDebugString shows names, places and levels", async () => {
  const numbers = sc.range(0, 4, 1, 2).setName("numbers").cache();
  const both = numbers.union(numbers.map((x) => -x));
  await both.count();
  const shown = both.toDebugString().replace(/\[\d+\]/g, "[id]");
  expect(shown.replace(/\S*actions\.test\.ts:\d+:\d+/g, "here").split("\n")).toEqual([
    "(4) union [id] at here",
    "+- (2) numbers range [id] at here [MEMORY_ONLY]",
    "+- (2) map [id] at here",
    "   range [id], as above",
  ]);
});
