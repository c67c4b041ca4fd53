import { expect, test } from "vitest";
import { makeFolder, rddc } from "./support/run.js";

const program = `
import { Context, type RDD } from "rddc";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Wanted>(): <Actual>(value: Actual, ...mismatch: Same<Actual, Wanted> extends true ? [] : [never]) => void;

const sc = new Context();
const words = sc.textFile("a.txt");
const ones = words.map((w) => [w, 1]);
const sums = words.map((w) => [w, [w.length, 1]]);
is<RDD<[string, number]>>()(ones);
is<RDD<[string, [number, number]]>>()(sums.reduceByKey((a, b) => [a[0] + b[0], a[1] + b[1]]));
is<RDD<[string, number]>>()(ones.foldByKey(0, (a, b) => a + b));
is<RDD<[string, number]>>()(ones.aggregateByKey(0, (n, x) => n + x, (a, b) => a + b));
is<RDD<[string, [number, number]]>>()(ones.aggregateByKey([0, 0], ([s, n], x) => [s + x, n + 1], (a, b) => [a[0] + b[0], a[1] + b[1]]));
is<number>()(await words.aggregate(0, (n, w) => n + w.length, (a, b) => a + b));
is<string>()(await words.treeAggregate("", (all, w) => all + w, (a, b) => a + b));
is<string | null>()(await words.aggregate<string | null>(null, (first, w) => first ?? w, (a, b) => a ?? b));
is<RDD<[string, [number, number | undefined]]>>()(ones.leftOuterJoin(ones));
is<RDD<{ n: number; day: Date | null }>>()(sc.csvFile("a.csv", { schema: { n: "number", day: "date?" } }));

export function last<K, V>(pairs: RDD<[K, V]>): RDD<[K, V]> {
  return pairs.reduceByKey((_, b) => b);
}
export function fold<T, U>(rdd: RDD<T>, zero: U, add: (u: U, x: T) => U, merge: (a: U, b: U) => U): Promise<U> {
  return rdd.aggregate(zero, add, merge);
}

// @ts-expect-error Only pairs have keys.
is<unknown>()(words.reduceByKey((a) => a));
// @ts-expect-error Only numbers have a sum.
await words.sum();
`;

test("pairs, zero values and rows are inferred as a user would expect", async () => {
  const cwd = makeFolder({ "job.ts": program }, ["rddc"]);
  expect(await rddc(["check", "job.ts"], { cwd })).toMatchObject({ code: 0, stdout: "" });
});
