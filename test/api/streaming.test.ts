// Elements flow one at a time, and an object that several of them hold does no harm.
import { readdirSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { failureOf, useContext, useFolder } from "./helpers.js";

const localDir = useFolder();
const { sc } = useContext({ master: "local[1]", maxAttempts: 1, localDir });
const spools = () => readdirSync(localDir, { recursive: true }).filter((name) => String(name).endsWith(".blocks"));

test("toLocalIterator keeps a large partition on disk, and leaves the worker free", async () => {
  const rows = sc.range(0, 6000, 1, 1).map((x) => String(x).padEnd(1000));
  let seen = 0;
  for await (const row of rows) {
    if (Number(row) !== seen++) break;
    if (seen === 1) expect([spools().length, await sc.range(3).count()]).toEqual([1, 3]);
  }
  expect([seen, spools()]).toEqual([6000, []]);

  const left = rows.toLocalIterator();
  await left.next();
  await left.return!();
  const failing = rows.map((row) => (Number(row) < 5999 ? row : BigInt("x")));
  expect(await failureOf(() => failing.toLocalIterator().next())).toMatch(/Cannot convert x/);
  expect(spools()).toEqual([]);
});

test("pipe and mapAsync see each state of an object that a source reuses", async () => {
  const reused = sc.source([3], function* (count) {
    for (const row = { n: 0 }; row.n < count; row.n++) yield row;
  });
  expect(await reused.pipe("cat").collect()).toEqual(['{"n":0}', '{"n":1}', '{"n":2}']);
  expect(await reused.mapAsync(({ n }) => Promise.resolve(n)).collect()).toEqual([0, 1, 2]);
});

test("take stops a slow source soon after mapAsync has results", async () => {
  const read = sc.accumulator(0);
  const slow = sc.source([0], async function* () {
    for (;;) yield (read.add(1), await sleep(1, "row"));
  });
  expect(await slow.mapAsync((row) => Promise.resolve(row)).take(2)).toEqual(["row", "row"]);
  expect(read.value).toBeLessThan(5);
});

test("take stops mapPartitions after coalesce", async () => {
  const joined = sc.range(0, 1e15, 1, 2).coalesce(1);
  expect(await joined.mapPartitions((xs) => xs).take(2)).toEqual([0, 1]);
});

test("a reducer may change a value that cartesian or a sample has repeated", async () => {
  const extend = (a: number[], b: number[]) => (a.push(...b), a);
  const product = sc.parallelize(["a", "b"], 1).cartesian(sc.parallelize([[1], [2]], 1));
  const expected = new Map(["a", "b"].map((key) => [key, [1, 2]]));
  expect(await product.reduceByKey(extend).collectAsMap()).toEqual(expected);
  expect(await product.combineByKey((list) => list, extend, extend).collectAsMap()).toEqual(expected);
  const drawn = sc.parallelize([[1]], 1).sample(true, 8, 1);
  expect(await drawn.reduce(extend)).toEqual((await drawn.collect()).flat());
});

test("a key keeps its named properties", async () => {
  const keys = [/(?<letter>a)/.exec("ba"), [Object.assign(new Date(0), { zone: "Z" })], Object.assign([1], { n: 2 })];
  for (const key of keys) expect(await sc.parallelize([key, key], 2).distinct().collect()).toStrictEqual([key]);
});
