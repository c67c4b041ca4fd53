// What the array reference cannot show, as it copies no captures: each step sees a class as it was when it was added.
import { beforeAll, expect, test } from "vitest";
import { makeFolder, outputOf, rddc } from "./support/run.js";

const job = `
import { Context, Partitioner } from "rddc";
const sc = new Context({ master: "local[2]", defaultParallelism: 2, maxAttempts: 1 });
const results: Record<string, unknown> = {};
const failure = (error: any) => error.code + ": " + error.message;

let scale = 1;
class Row {
  constructor(readonly v: number, readonly seen: number[] = []) {}
  get scaled() { return this.v * scale; }
  look() { return new Row(this.v, [...this.seen, this.scaled]); }
  toJSON() { return { row: this.scaled }; }
}

let rows = sc.parallelize([new Row(1), new Row(2)]);
for (scale of [2, 3, 1]) rows = rows.map((row) => row.look());
results.steps = await rows.map((row) => row.seen).collect();

scale = 2;
const pairs = sc.parallelize([1, 2, 3, 4]).map((v) => [v % 2, new Row(v)] as const);
scale = 3;
const reduced = pairs.reduceByKey((a, b) => new Row(a.scaled + b.scaled), 2);
scale = 10;
const values = reduced.mapValues((row) => row.scaled);
results.reduced = [await values.values().collect(), (await values.getPartitioner())?.numPartitions];

const shared = new Row(1);
const repeated = sc.parallelize([1, 2], 1).map(() => [shared, shared.scaled] as const);
scale = 20;
results.shared = await repeated.map(([row, before]) => [before, row.scaled]).collect();

const made = sc.parallelize([1, 2], 1).map((v) => new Row(v));
scale = 5;
await made.saveAsTextFile("rows");
results.saved = await sc.textFile("rows").collect();

class ByScaled extends Partitioner<Row> {
  numPartitions = 2;
  getPartition(key: Row) { return key.scaled > 10 ? 1 : 0; }
}
const keyed = made.map((row) => [row, row.v] as const);
scale = 7;
results.partitioned = await keyed.partitionBy(new ByScaled()).values().glom().collect();

let chain = sc.parallelize([new Row(0)], 1);
for (scale = 1; scale <= 2000; scale++) chain = chain.map((row) => new Row(1, [(row.seen[0] ?? 0) + row.scaled]));
results.chain = (await chain.first()).seen[0];

const limits = { low: 1, high: 9 };
class Secret {
  #v = 1;
  above() { return this.#v > limits.low; }
}
class Handler {
  run = () => this.limit();
  limit() { return limits.low; }
}
const secrets = sc.parallelize([1]).map(() => new Secret());
const handlers = sc.parallelize([1]).map(() => new Handler());
results.unchanged = await secrets.map((secret) => [secret.above(), Object.keys(limits).length, Secret.name]).collect();
const later = sc.parallelize([1]).map(() => new Secret());
limits.low = 0;
results.private = await later.map((secret) => secret.above()).collect().catch(failure);
results.privateTakenWhole = await secrets.map((secret) => secret.above()).collect().catch(failure);
results.arrow = await handlers.map((handler) => handler.run()).collect().catch(failure);
console.log(JSON.stringify(results));
`;

let results: Record<string, unknown>;

beforeAll(async () => {
  const cwd = makeFolder({ "job.ts": job });
  results = JSON.parse(outputOf(await rddc(["run", "--no-typecheck", "job.ts"], { cwd }))) as typeof results;
});

test("each step of a stage sees its own version", () => {
  expect(results.steps).toEqual([
    [2, 3, 1],
    [4, 6, 2],
  ]);
  expect(results.chain).toBe((2000 * 2001) / 2 - 1);
});

test("a reducer keeps its version after the shuffle, and the result its partitioner", () => {
  expect(results.reduced).toEqual([[120, 180], 2]);
});

test("an instance that an earlier step holds keeps that step's version", () => {
  expect(results.shared).toEqual([
    [10, 20],
    [10, 20],
  ]);
});

test("a save and a partitioner call the methods of their own moment", () => {
  expect(results.saved).toEqual(['{"row":5}', '{"row":10}']);
  expect(results.partitioned).toEqual([[1], [2]]);
});

test("an instance that cannot be copied fails only if a variable has changed, and names it", () => {
  expect(results.unchanged).toEqual([[false, 2, "Secret"]]);
  expect(results.private).toMatch(/^stale-instance: .*limits has changed since this Secret .*#private/);
  expect(results.privateTakenWhole).toMatch(/^stale-instance: .*limits.* has changed since this Secret/);
  expect(results.arrow).toMatch(/^stale-instance: .*limits.* has changed since this Handler .*holds a function/);
});
