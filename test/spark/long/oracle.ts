// Seeded pipelines over pairs of integers, whose steps are written here for rddc and in oracle.py for PySpark.
import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import fc from "fast-check";
import type { Context, RDD } from "rddc";
import { expect, test } from "vitest";
import { BRIEF_JVM } from "../support.js";

type Pairs = RDD<[number, number]>;

const sum = (xs: number[]) => xs.reduce((a, b) => a + b, 0);

/** The two hash keys differently, so no step may depend on where a shuffle puts a pair. */
const STEPS: Record<string, (rdd: Pairs, other: Pairs, n: number) => Pairs> = {
  map: (rdd, _, n) => rdd.map(([k, v]) => [(k + v) % (n + 3), v]),
  filter: (rdd, _, n) => rdd.filter(([, v]) => v % (n + 1) !== 0),
  flatMapValues: (rdd, _, n) => rdd.flatMapValues((v) => [v, v + n]),
  union: (rdd, other) => rdd.union(other),
  distinct: (rdd, _, n) => rdd.distinct(n),
  repartition: (rdd, _, n) => rdd.repartition(n),
  coalesce: (rdd, _, n) => rdd.coalesce(n),
  cache: (rdd) => rdd.cache(),
  intersection: (rdd, other) => rdd.intersection(other),
  subtract: (rdd, other) => rdd.subtract(other),
  subtractByKey: (rdd, other) => rdd.subtractByKey(other),
  cartesian: (rdd, other) => rdd.cartesian(other.coalesce(1)).map(([[k], [, w]]) => [k, w]),
  reduceByKey: (rdd, _, n) => rdd.reduceByKey((a, b) => a + b, n),
  foldByKey: (rdd, _, n) => rdd.foldByKey(0, (a, b) => Math.max(a, b), n),
  aggregateByKey: (rdd) =>
    rdd.aggregateByKey(
      0,
      (a, v) => a + (v % 7),
      (a, b) => a + b,
    ),
  // rddc-ignore prefer-reduce-by-key
  groupByKey: (rdd, _, n) => rdd.groupByKey(n).mapValues((vs) => sum(vs) + vs.length),
  join: (rdd, other, n) => rdd.join(other, n).mapValues(([v, w]) => v + 2 * w),
  leftOuterJoin: (rdd, other, n) => rdd.leftOuterJoin(other, n).mapValues(([v, w = 99]) => v + 2 * w),
  rightOuterJoin: (rdd, other, n) => rdd.rightOuterJoin(other, n).mapValues(([v = 99, w]) => v + 2 * w),
  fullOuterJoin: (rdd, other, n) => rdd.fullOuterJoin(other, n).mapValues(([v = 99, w = 98]) => v + 2 * w),
  cogroup: (rdd, other, n) => rdd.cogroup(other, n).mapValues(([vs, ws]) => sum(vs) + ws.length),
  rank: (rdd, _, n) =>
    rdd
      .sortBy((pair) => pair, false, n)
      .zipWithIndex()
      .map(([[k], at]) => [k, at]),
};

const pairs = (maxLength: number) => fc.array(fc.tuple(fc.nat(6), fc.nat(5)), { maxLength, size: "max" });
const n = fc.integer({ min: 1, max: 3 });
const step = fc.record({ name: fc.constantFrom(...Object.keys(STEPS)), other: pairs(8), n });
const pipeline = fc.record({ rows: pairs(40), n, steps: fc.array(step, { minLength: 3, maxLength: 4 }) });

async function answerOf(rdd: Pairs) {
  const rows = (await rdd.collect()).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return { rows, sum: await rdd.values().sum(), top: await rdd.top(3) };
}

export function testAgainstPySpark(sc: Context, folder: string): void {
  test("gives the same answers to the same pipelines", { timeout: 1_200_000 }, async () => {
    // Each step ends one pipeline.
    const names = Object.keys(STEPS);
    const pipelines = fc.sample(pipeline, { seed: 8, numRuns: names.length, unbiased: true });
    pipelines.forEach(({ steps }, at) => (steps.at(-1)!.name = names[at]));
    const [questions, answers] = [join(folder, "pipelines.json"), join(folder, "answers.json")];
    writeFileSync(questions, JSON.stringify(pipelines));
    const submit = join(process.env.SPARK_HOME!, "bin/spark-submit");
    const flags = ["--master", "local[2]", "--conf", "spark.ui.enabled=false", "--driver-java-options", BRIEF_JVM];
    const program = [join(import.meta.dirname, "oracle.py"), questions, answers];
    await promisify(execFile)(submit, [...flags, ...program], { maxBuffer: Infinity });

    const ours = [];
    for (const { rows, n, steps } of pipelines) {
      let rdd: Pairs = sc.parallelize(rows, n);
      for (const step of steps) rdd = STEPS[step.name](rdd, sc.parallelize(step.other, step.n), step.n);
      ours.push(await answerOf(rdd));
    }
    expect(ours).toEqual(JSON.parse(readFileSync(answers, "utf8")));
    expect(ours.filter(({ rows }) => rows.length > 0).length).toBeGreaterThan(names.length / 2);
  });
}
