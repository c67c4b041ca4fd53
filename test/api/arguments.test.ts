import { Context, HashPartitioner, Partitioner, RangePartitioner, taskContext } from "rddc";
import { describe, expect, test } from "vitest";
import { failureOf, useContext } from "./helpers.js";

const { sc } = useContext({ maxAttempts: 1 });
const numbers = sc.range(0, 10, 1, 2);
const pairs = numbers.map((x) => [x, x]);
const loose: any = numbers;

describe("a bad argument is named", () => {
  test.for<[RegExp, () => unknown]>([
    [/parallelize: numPartitions .* but is 0/, () => sc.parallelize([1], 0)],
    [/parallelize: elements .* but is 7/, () => sc.parallelize(7 as any)],
    [/range: step .* but is 0/, () => sc.range(0, 5, 0)],
    [/range: end .* but is Infinity/, () => sc.range(0, Infinity)],
    [/range: numPartitions must be at most/, () => sc.range(0, 5, 1, 1e9)],
    [/textFile: path /, () => sc.textFile("")],
    [/textFile: minPartitions .* but is -1/, () => sc.textFile("a", -1)],
    [/union: the other RDD must be an RDD, but is \[ 1 \]/, () => loose.union([1])],
    [/join: the other RDD must be an RDD, but is undefined/, () => loose.join()],
    [/map: f must be a function, but is 'length'/, () => loose.map("length")],
    [/repartition: numPartitions .* but is 1.5/, () => numbers.repartition(1.5)],
    [/coalesce: numPartitions .* but is 0/, () => numbers.coalesce(0)],
    [/distinct: numPartitions .* but is NaN/, () => numbers.distinct(NaN)],
    [/reduceByKey: numPartitions .* but is -2/, () => pairs.reduceByKey(Math.max, -2)],
    [/partitionBy: partitioning must be a number or a Partitioner/, () => pairs.partitionBy({} as any)],
    [/HashPartitioner: numPartitions/, () => new HashPartitioner(0)],
    [/RangePartitioner.sample: numPartitions/, () => RangePartitioner.sample(0, pairs)],
    [/sortByKey: ascending must be true or false, but is 4/, () => pairs.sortByKey(4 as any)],
    [/sample: fraction .* but is -0.1/, () => numbers.sample(true, -0.1)],
    [/sample: fraction must be a number from 0 to 1/, () => numbers.sample(false, 1.5)],
    [/sample: withReplacement/, () => loose.sample(0.5)],
    [/sample: seed/, () => numbers.sample(false, 0.5, NaN)],
    [/sampleByKey: the fraction of 3 /, () => pairs.sampleByKey(false, new Map([[3, 2]]))],
    [/sampleByKey: fractions .* lacks/, () => pairs.sampleByKey(false, new Map([[3, 1]])).count()],
    [/randomSplit: weights/, () => numbers.randomSplit([1, -1])],
    [/randomSplit: weights/, () => numbers.randomSplit([])],
    [/mapAsync: concurrency .* but is 0/, () => numbers.mapAsync(async (x) => x, { concurrency: 0 })],
    [/pipe: command/, () => numbers.pipe("  ")],
    [/pipe: command .* quote is closed/, () => numbers.pipe("grep 'a")],
    [/take: n .* but is -1/, () => numbers.take(-1)],
    [/takeSample: n /, () => numbers.takeSample(true, 2 ** 40)],
    [/top: what compare returns .* but is (true|false)/, () => loose.top(2, (a: number, b: number) => a > b)],
    [/treeReduce: depth .* but is 0/, () => numbers.treeReduce(Math.max, 0)],
    [/histogram: buckets .* but is 0/, () => numbers.histogram(0)],
    [/histogram: buckets .* each above/, () => numbers.histogram([1, 3, 2])],
    [/countApprox: timeoutMs/, () => numbers.countApprox(-1)],
    [/sumApprox: confidence .* but is 95/, () => numbers.sumApprox(10, 95)],
    [/countApproxDistinct: accuracy/, () => numbers.countApproxDistinct(0)],
    [/countApproxDistinct: sp /, () => numbers.countApproxDistinct({ p: 12, sp: 8 })],
    [/persist: level must be one of NONE, MEMORY_ONLY/, () => loose.persist("MEMORY")],
    [/accumulator: initial must be a number/, () => sc.accumulator("" as any)],
    [/longAccumulator must be an integer, but is 0.5/, () => sc.longAccumulator().add(0.5)],
    [/register: accumulator must be an AccumulatorV2/, () => sc.register({} as any)],
  ])("%s", async ([message, call]) => {
    const failure = await failureOf(call);
    expect(failure).toMatch(/^invalid-argument: /);
    expect(failure).toMatch(message);
  });

  test("an action rejects, and does not throw", async () => {
    const action = numbers.take(-1);
    await expect(action).rejects.toMatchObject({ code: "invalid-argument" });
  });
});

test.for([
  ["textFile", () => sc.textFile("no such file").count()],
  ["take", () => sc.range(3).take(-1)],
  ["saveAsTextFile", () => sc.range(3).saveAsTextFile(import.meta.filename)],
] as const)("an error that is found late points at the call of %s", async ([method, act]) => {
  await expect(act()).rejects.toHaveProperty(
    "stack",
    expect.stringMatching(new RegExp(`${method} [^]*arguments\\.test\\.ts:\\d+`)),
  );
});

describe("an element of the wrong kind is shown", () => {
  test.for(["keys", "values", "groupByKey", "sortByKey", "countByKey", "collectAsMap", "lookup", "filterByRange"])(
    "%s of what are not pairs",
    async (method) => {
      const failure = await failureOf(async () => {
        const result = (sc.parallelize(["ab"], 1) as any)[method]();
        await (result.count?.() ?? result);
      });
      expect(failure).toMatch(/^not-a-pair: /);
      expect(failure).toContain(method);
    },
  );

  test.for(["sum", "mean", "stats"])("%s of strings", async (method) => {
    const failure = await failureOf(() => (sc.parallelize(["1"]) as any)[method]());
    expect(failure).toMatch(new RegExp(`^not-a-number: .*${method} needs numbers, but met '1'`, "s"));
  });
});

test("an element that cannot travel is named by its place in the whole input", async () => {
  const elements: any = [{}, {}, {}, { cache: new WeakMap() }];
  expect(await failureOf(() => sc.parallelize(elements, 2))).toMatch(/^unserializable-value: .*elements\[3\].cache/);
});

test("a partitioner that answers out of range is named", async () => {
  class OffByOne extends Partitioner<number> {
    readonly numPartitions = 2;
    getPartition(key: number) {
      return (key % 2) + 1;
    }
  }
  const placed = pairs.partitionBy(new OffByOne());
  expect(await failureOf(() => placed.count())).toMatch(/OffByOne/);
  expect(await failureOf(() => placed.lookup(1))).toMatch(/OffByOne.* from 0 to 1, but is 2/);
});

test.for(["first", "min", "max"] as const)("%s of no elements fails", async (method) => {
  expect(await failureOf(() => sc.range(0)[method]())).toMatch(new RegExp(`^empty-rdd: ${method} at .*arguments.test`));
  expect(await failureOf(() => sc.emptyRDD()[method]())).toMatch(/^empty-rdd/);
});

test("zip refuses RDDs that do not line up", async () => {
  expect(await failureOf(() => numbers.zip(sc.range(0, 10, 1, 3)).count())).toMatch(/^zip-mismatch: .* 2 and 3/);
  expect(await failureOf(() => numbers.zip(sc.range(0, 11, 1, 2)).count())).toMatch(/^zip-mismatch: .*partition 1/s);
});

describe("misuse that the compiler cannot see fails clearly", () => {
  test("an RDD or a context in a task", async () => {
    const hidden: any = { rdd: numbers, context: sc, make: Context };
    expect(await failureOf(() => numbers.map(() => hidden.rdd.id).count())).toMatch(/^nested-rdd: .*hidden.rdd/s);
    expect(await failureOf(() => numbers.map(() => hidden.context.range(1).id).count())).toMatch(/^nested-rdd/);
    expect(await failureOf(() => numbers.foreach(() => new hidden.make()))).toMatch(/^nested-rdd: .*makes a Context/s);
  });

  test("an async function that nothing awaits", async () => {
    // rddc-ignore async-callback
    expect(await failureOf(() => loose.filter(async () => false))).toMatch(/^async-callback: filter/);
  });

  test("taskContext on the driver", async () => {
    expect(await failureOf(taskContext)).toMatch(/^no-task/);
  });

  test("RDDs of two contexts", async () => {
    const other = new Context({ master: "local" });
    expect(await failureOf(() => numbers.union(other.range(1)))).toMatch(/^mixed-contexts/);
    await other.stop();
  });

  test("Hadoop formats under a local master", async () => {
    const classes = { keyClass: "K", valueClass: "V" };
    expect(await failureOf(() => sc.hadoopRDD({ ...classes, inputFormat: "F" }))).toMatch(/needs a Spark master/);
    expect(await failureOf(() => pairs.saveAsHadoopDataset({ ...classes, outputFormat: "F" }))).toMatch(/^needs-spark/);
  });
});
