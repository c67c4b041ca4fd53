import assert from "node:assert/strict";
import { inspect } from "node:util";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { columnBytes } from "../../runtime/columns/gather.js";
import type { ColumnBatch } from "../../runtime/columns/types.js";
import { compareKeys } from "../../runtime/keys/compare.js";
import { keysEqual } from "../../runtime/keys/equal.js";
import type { JoinType } from "../../runtime/plan/stage.js";
import { Grouper } from "../../runtime/shuffle/group.js";
import { Joiner } from "../../runtime/shuffle/join.js";
import { Sorter } from "../../runtime/shuffle/sort.js";
import type { TaskResources } from "../../runtime/task/types.js";
import {
  AMPLE,
  batchesOf,
  batchSize,
  check,
  groupsOf,
  type Pair,
  pairLists,
  resourcesWith,
  rowsOf,
  tinyMemory,
} from "./support.js";

const inAnyOrder = (rows: unknown[]) => rows.map((row) => inspect(row, { depth: 9, maxArrayLength: null })).sort();
const numbered = (length: number, keyAt: (n: number) => unknown) =>
  Array.from({ length }, (_, n): Pair => [keyAt(n), n]);
const scrambled = (n: number) => Math.imul(n, 0x9e3779b1);

/** Runs an operator, and checks that it leaves no memory held and no file behind. */
function run(memory: number, operate: (resources: TaskResources) => ColumnBatch[]) {
  const { resources, usage } = resourcesWith(memory);
  const batches = operate(resources);
  assert.deepEqual([usage.held, usage.filesLeft], [0, 0]);
  return { rows: rowsOf(batches), batches, spilled: usage.filesMade > 0, peak: usage.peak };
}

describe("sort", () => {
  const sort = (pairs: Pair[], ascending: boolean, size: number, memory: number) =>
    run(memory, (resources) => {
      const sorter = new Sorter(ascending, resources);
      for (const batch of batchesOf(pairs, size)) sorter.add(batch);
      return [...sorter.finish()];
    });
  const reference = (pairs: Pair[], ascending: boolean) =>
    pairs.toSorted(([a], [b]) => (ascending ? compareKeys(a, b) : compareKeys(b, a)));

  test("is stable, in either direction, spilling or not", () => {
    let spills = 0;
    const property = fc.property(
      pairLists(1),
      fc.boolean(),
      batchSize,
      tinyMemory,
      ([pairs], ascending, size, tiny) => {
        for (const memory of [AMPLE, tiny]) {
          const { rows, spilled } = sort(pairs, ascending, size, memory);
          assert.deepEqual(rows, reference(pairs, ascending));
          spills += Number(spilled);
        }
      },
    );
    check(property, 300);
    expect(spills).toBeGreaterThan(50);
  });

  test.each<[string, (n: number) => unknown]>([
    ["integers", scrambled],
    ["few integers", (n) => scrambled(n) % 7],
    ["doubles", (n) => scrambled(n) * 2 ** (n % 40) + 0.5],
    ["strings", (n) => `key ${scrambled(n) % 9000}`],
    ["tuples", (n) => [String(n % 3), scrambled(n) % 1000]],
  ])("merges runs of several batches of %s", (name, keyAt) => {
    const pairs = numbered(40_000, keyAt).map(([key, n]): Pair => [key, String(n).padEnd(100)]);
    const ascending = name.length % 2 === 0;
    const { rows, spilled, batches } = sort(pairs, ascending, 3000, 2e6);
    assert.deepEqual(rows, reference(pairs, ascending));
    expect(spilled).toBe(true);
    expect(Math.max(...batches.map(({ column }) => columnBytes(column)))).toBeLessThan(1e6);
  });

  test.each([
    [NaN, Infinity, -Infinity, NaN],
    [Infinity, 5, NaN, 5, -Infinity],
    [Number.MAX_VALUE, 1, 0, -Number.MAX_VALUE, 1e308],
    [Number.MIN_VALUE, 0, -0, -Number.MIN_VALUE],
    [2 ** 32, 2 ** 32 - 1, 1, 0],
    [2 ** 53 + 2, 2 ** 53, 2 ** 53 - 1],
  ])("orders numbers whose span is extreme: %d, %d, …", (...keys) => {
    const pairs = numbered(keys.length, (n) => keys[n]);
    assert.deepEqual(sort(pairs, true, 9, AMPLE).rows, reference(pairs, true));
  });

  test("long keys that differ only at the end do not overflow the stack", () => {
    const pairs = numbered(3, (n) => "x".repeat(400_000) + ((n + 1) % 3));
    expect(sort(pairs, true, 3, AMPLE).rows.map(([, n]) => n)).toEqual([2, 0, 1]);
  });
});

describe("group", () => {
  const group = (sides: Pair[][], size: number, memory: number) =>
    run(memory, (resources) => {
      const grouper = new Grouper(sides.length, sides.length > 1, resources);
      sides.forEach((pairs, side) => batchesOf(pairs, size).forEach((batch) => grouper.add(side, batch)));
      return [...grouper.finish()];
    });

  test("keeps the order of keys and of values; a spill changes only the first", () => {
    let spills = 0;
    const property = fc.property(fc.oneof(pairLists(1), pairLists(3)), batchSize, tinyMemory, (sides, size, tiny) => {
      const expected = groupsOf(sides.flat()).map(([key]) => {
        const lists = sides.map((pairs) => pairs.filter(([other]) => keysEqual(key, other)).map(([, value]) => value));
        return [key, sides.length > 1 ? lists : lists[0]];
      });
      assert.deepEqual(group(sides, size, AMPLE).rows, expected);
      const { rows, spilled } = group(sides, size, tiny);
      assert.deepEqual(inAnyOrder(rows), inAnyOrder(expected));
      spills += Number(spilled);
    });
    check(property, 100);
    expect(spills).toBeGreaterThan(20);
  });

  test("stays near its grant", () => {
    const { rows, peak } = group([numbered(100_000, (n) => n % 30_000)], 1000, 300_000);
    expect(rows).toHaveLength(30_000);
    expect(peak).toBeLessThan(400_000);
  });

  test("a group may be far larger than the grant", () => {
    const pairs = numbered(200_000, (n) => (n % 4 === 0 || n > 20_000 ? "hot" : n));
    const { rows } = group([pairs], 1000, 100_000);
    assert.deepEqual(
      rows.find(([key]) => key === "hot")![1],
      pairs.filter(([key]) => key === "hot").map(([, n]) => n),
    );
    expect(rows).toHaveLength(15_001);
  });

  test("a group that no worker could hold is refused as it arrives, by name", () => {
    const [batch] = batchesOf([[["the", "culprit"], "x".repeat(1e7)]], 1);
    const grouper = new Grouper(1, false, resourcesWith(1e6).resources);
    expect(() => {
      for (let count = 0; count < 101; count++) grouper.add(0, batch);
    }).toThrow(expect.objectContaining({ code: "group-too-large", message: expect.stringContaining("'culprit'") }));
  });
});

describe.each<JoinType>(["inner", "left", "right", "full", "semi", "anti"])("%s join", (type) => {
  const join = (left: Pair[], right: Pair[], size: number, memory: number) =>
    run(memory, (resources) => {
      const joiner = new Joiner(type, resources);
      for (const batch of batchesOf(right, size)) joiner.addRight(batch);
      return [...batchesOf(left, size).flatMap((batch) => [...joiner.probe(batch)]), ...joiner.finish()];
    });

  function reference(left: Pair[], right: Pair[]): Pair[] {
    const matches = (key: unknown, pairs: Pair[]) => pairs.filter(([other]) => keysEqual(key, other));
    if (type === "semi" || type === "anti")
      return left.filter(([key]) => matches(key, right).length > 0 === (type === "semi"));
    const rows = left.flatMap(([key, v]): Pair[] => {
      const found = matches(key, right).map(([, w]): Pair => [key, [v, w]]);
      return found.length === 0 && (type === "left" || type === "full") ? [[key, [v, undefined]]] : found;
    });
    if (type === "inner" || type === "left") return rows;
    const unmatched = right.filter(([key]) => matches(key, left).length === 0);
    return [...rows, ...unmatched.map(([key, w]): Pair => [key, [undefined, w]])];
  }

  test("equals a nested loop; a spill changes only the order", () => {
    const property = fc.property(pairLists(2), batchSize, tinyMemory, ([left, right], size, tiny) => {
      const expected = reference(left, right);
      assert.deepEqual(join(left, right, size, AMPLE).rows, expected);
      const unique = groupsOf(right).map(([key, values]): Pair => [key, values[0]]);
      assert.deepEqual(join(left, unique, size, AMPLE).rows, reference(left, unique));
      assert.deepEqual(inAnyOrder(join(left, right, size, tiny).rows), inAnyOrder(expected));
    });
    check(property, 30);
  });

  test("a hot key need not fit", () => {
    const right = numbered(20_000, (n) => (n % 10 === 0 ? n : -1));
    const left = numbered(600, (n) => (n % 300 === 0 ? -1 : n));
    const { rows, spilled, peak } = join(left, right, 300, 40_000);
    assert.deepEqual(rows.map(String).sort(), reference(left, right).map(String).sort());
    expect(spilled).toBe(true);
    expect(peak).toBeLessThan(100_000);
  });
});

test("a join gives out a large product in batches of bounded size", () => {
  const joiner = new Joiner("inner", resourcesWith(AMPLE).resources);
  joiner.addRight(
    batchesOf(
      numbered(300, () => 1),
      300,
    )[0],
  );
  const [left] = batchesOf(
    numbered(300, () => 1).map(([key, n]) => [key, "x".repeat(n === 7 ? 50_000 : 1)]),
    300,
  );
  const batches = [...joiner.probe(left)];
  expect(batches.reduce((count, { length }) => count + length, 0)).toBe(90_000);
  expect(Math.max(...batches.map(({ column }) => columnBytes(column)))).toBeLessThan(1.2e6);
});
