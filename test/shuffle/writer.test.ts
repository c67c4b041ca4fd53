import assert from "node:assert/strict";
import { inspect } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeBlock } from "../../runtime/columns/block.js";
import { compareKeys } from "../../runtime/keys/compare.js";
import { hashKey, partitionOfHash } from "../../runtime/keys/hash.js";
import { HashSpill } from "../../runtime/shuffle/hash-spill.js";
import { type Route, ShuffleWriter } from "../../runtime/shuffle/writer.js";
import { AMPLE, batchesOf, batchSize, check, type Pair, pairLists, resourcesWith, rowsOf } from "./support.js";

const memory = fc.constantFrom(0, AMPLE);
const numbered = (length: number) => Array.from({ length }, (_, n): Pair => [n, n]);

function shuffle(pairs: Pair[], route: Route, size = 1000, memoryBytes = AMPLE) {
  const partitions = new Map<number, Pair[]>();
  let blocks = 0;
  const writer = new ShuffleWriter(route, resourcesWith(memoryBytes).resources, (bucket, block) => {
    partitions.set(bucket, [...(partitions.get(bucket) ?? []), ...rowsOf([decodeBlock(block)])]);
    blocks++;
  });
  for (const batch of batchesOf(pairs, size)) writer.add(batch);
  writer.finish();
  return { partitions, blocks };
}

function reference(pairs: Pair[], partitionOf: (key: unknown) => number) {
  const partitions = new Map<number, Pair[]>();
  for (const pair of pairs)
    partitions.set(partitionOf(pair[0]), [...(partitions.get(partitionOf(pair[0])) ?? []), pair]);
  return partitions;
}

test("hash and custom routing send each pair, in order, where its key belongs", () => {
  const count = fc.constantFrom(1, 2, 7, 10_000);
  const property = fc.property(pairLists(1), count, batchSize, memory, ([pairs], numPartitions, size, bytes) => {
    const getPartition = (key: unknown) => partitionOfHash(hashKey(key), numPartitions);
    for (const route of [{ kind: "hash" }, { kind: "custom", partitioner: { getPartition } }] as const) {
      assert.deepEqual(
        shuffle(pairs, { ...route, numPartitions }, size, bytes).partitions,
        reference(pairs, getPartition),
      );
    }
  });
  check(property, 100);
});

test("range routing counts the bounds below a key", () => {
  const property = fc.property(
    pairLists(2),
    fc.nat(9),
    fc.boolean(),
    batchSize,
    ([pairs, sample], count, ascending, size) => {
      const bounds = sample
        .slice(0, count)
        .map(([key]) => key)
        .sort((a, b) => compareKeys(a, b));
      // Array's sort puts undefined last, whatever the comparator says.
      const sorted = [...bounds.filter((key) => key === undefined), ...bounds.filter((key) => key !== undefined)];
      const expected = reference(pairs, (key) => {
        const below = sorted.filter((bound) => compareKeys(bound, key) < 0).length;
        return ascending ? below : sorted.length - below;
      });
      const route: Route = { kind: "range", bounds: sorted, ascending, numPartitions: sorted.length + 1 };
      assert.deepEqual(shuffle(pairs, route, size).partitions, expected);
    },
  );
  check(property, 200);
});

test("spread is even, and gives a partition the same elements whatever their order", () => {
  const property = fc.property(pairLists(1), fc.nat(), batchSize, memory, ([pairs], mapPartition, size, bytes) => {
    const elements = pairs.map(([key]): Pair => [key, 0]);
    const route: Route = { kind: "spread", mapPartition, numPartitions: 4 };
    const { partitions } = shuffle(elements, route);
    assert.deepEqual(shuffle(elements.toReversed(), route, size, bytes).partitions, partitions);
    const shown = (rows: Pair[]) => rows.map((row) => inspect(row, { depth: 9 })).sort();
    assert.deepEqual(shown([...partitions.values()].flat()), shown(elements));
    for (const { length } of partitions.values()) expect(Math.abs(length - elements.length / 4)).toBeLessThan(1);
  });
  check(property, 100);
});

test("a steady spread deals elements out in turn", () => {
  const { partitions } = shuffle(numbered(7), { kind: "spread", mapPartition: 3, numPartitions: 3, steady: true }, 2);
  expect([...partitions.values()].map((pairs) => pairs.map(([key]) => key)).sort()).toEqual([
    [0, 3, 6],
    [1, 4],
    [2, 5],
  ]);
});

test("many partitions get one block each, not one for each batch", () => {
  const { partitions, blocks } = shuffle(numbered(30_000), { kind: "hash", numPartitions: 2000 });
  expect(blocks).toBe(partitions.size);
});

test.each([-1, 3, 1.5, NaN, "1", undefined])("a partitioner that answers %s is named", (answer) => {
  class ByRegion {
    getPartition = () => answer as number;
  }
  expect(() => shuffle([["north", 1]], { kind: "custom", partitioner: new ByRegion(), numPartitions: 3 })).toThrow(
    expect.objectContaining({
      code: "partition-out-of-range",
      message: expect.stringMatching(/ByRegion.*'north'.*0 to 2/),
    }),
  );
});

test("each depth of a spill splits evenly what the shuffle and the depth before kept together", () => {
  let pairs = shuffle(numbered(60_000), { kind: "hash", numPartitions: 2 }, 60_000).partitions.get(0)!;
  for (const depth of [0, 1]) {
    const spill = new HashSpill(resourcesWith(AMPLE).resources, depth);
    for (const batch of batchesOf(pairs, 1000)) spill.add(batch);
    const parts = spill.partitions().map(rowsOf);
    for (const { length } of parts) expect(length / (pairs.length / parts.length)).toBeCloseTo(1, 0);
    pairs = parts[0];
  }
});
