import assert from "node:assert/strict";
import fc from "fast-check";
import { expect, test } from "vitest";
import { viewOf } from "../../runtime/columns/builders.js";
import { keysEqual } from "../../runtime/keys/equal.js";
import { batchOf, keysOf } from "../../runtime/shuffle/batches.js";
import { KeyTable } from "../../runtime/shuffle/key-table.js";
import { batchesOf, batchSize, check, codec, groupsOf, keyLists, type Pair, rowsOf } from "./support.js";

const paired = (keys: unknown[]) => keys.map((key): Pair => [key, 0]);

function idsByColumn(table: KeyTable, method: "idsOf" | "findAll", keys: unknown[], size: number) {
  const columns = batchesOf(paired(keys), size).map(keysOf);
  return columns.flatMap(({ column, shape, length }) => [...table[method](column, shape, length)]);
}

const isText = (key: unknown): key is string => typeof key === "string" && key.isWellFormed();

/** Among other bytes, as a field of a line is. */
function inBytes(text: string, padding: number): [DataView, number, number] {
  return [viewOf(Buffer.from(`|${text}${"|".repeat(padding)}`)), 1, 1 + Buffer.byteLength(text)];
}

/** The way that a generated loop would take. */
function idByPieces(table: KeyTable, key: unknown, position: number): number {
  if (typeof key === "number") return table.idOfNumber(key);
  if (isText(key) && position % 2) return table.idOfText(...inBytes(key, position % 16));
  if (typeof key === "string") return table.idOfString(key);
  if (!Array.isArray(key) && key?.constructor !== Object) return table.idOf(key);
  const fields = Object.values(key as object);
  if (!fields.every((field) => ["number", "string", "boolean"].includes(typeof field))) return table.idOf(key);
  const layout = table.layout(Array.isArray(key) ? key.length : Object.keys(key as object));
  table.beginKey(layout);
  for (const field of layout.order.map((index) => fields[index])) {
    if (typeof field === "number") table.pushNumber(field);
    else if (typeof field === "boolean") table.pushBoolean(field);
    else if (isText(field) && position % 2) table.pushText(...inBytes(field, 0));
    else table.pushString(field);
  }
  return table.endKey();
}

test("every route gives equal keys one id, in order of first appearance", () => {
  const property = fc.property(keyLists(2), batchSize, fc.nat(2), ([keys, probes], size, first) => {
    const distinct = groupsOf(paired(keys)).map(([key]) => key);
    const expected = (key: unknown) => distinct.findIndex((other) => keysEqual(key, other));
    const table = new KeyTable(codec);
    const routes = [
      () => keys.map((key) => table.idOf(key)),
      () => keys.map((key, position) => idByPieces(table, key, position)),
      () => idsByColumn(table, "idsOf", keys, size),
    ];
    for (const route of [routes[first], ...routes]) assert.deepEqual(route(), keys.map(expected));
    assert.deepEqual(idsByColumn(table, "findAll", probes, size), probes.map(expected));
    assert.equal(table.size, distinct.length);
    const { shape, column } = table.keyColumn(0, table.size);
    const stored = rowsOf([batchOf(shape, column, table.size)]);
    assert.deepEqual(stored, distinct);
    assert.deepEqual(
      stored.map((key) => Object.keys(key ?? 0)),
      distinct.map((key) => Object.keys(key ?? 0)),
    );
  });
  check(property, 300);
});

test.each<[string, (n: number) => unknown]>([
  ["integers", (n) => n << 12],
  ["doubles", (n) => n + 0.5],
  ["short strings", (n) => n.toString(36)],
  ["long strings", (n) => `a key that needs a page ${n}`],
  ["tuples", (n) => [n % 300, String(Math.floor(n / 300))]],
])("a table of %s grows past the cache", (_, keyOf) => {
  const keys = Array.from({ length: 60_000 }, (_, n) => keyOf(n));
  const table = new KeyTable(codec);
  const ids = keys.map((_, n) => n);
  assert.deepEqual(idsByColumn(table, "idsOf", [...keys, ...keys], 25_000), [...ids, ...ids]);
  assert.deepEqual(
    ids.map((id) => table.keyAt(id)),
    keys,
  );
  expect(table.byteSize).toBeGreaterThan(20 * keys.length);
  table.clear();
  expect(table.byteSize).toBeLessThan(1000);
  expect(table.idOf(keys[7])).toBe(0);
});

test("a key may be larger than a page", () => {
  const table = new KeyTable(codec);
  const keys = ["a short one first", "x".repeat(3e6), ["x".repeat(3e6)], `${"x".repeat(3e6)}y`, "a short one after"];
  expect([...keys, ...keys].map((key) => table.idOf(key))).toEqual([0, 1, 2, 3, 4, 0, 1, 2, 3, 4]);
  assert.deepEqual(
    keys.map((_, id) => table.keyAt(id)),
    keys,
  );
});

test("a layout outlives clear", () => {
  const table = new KeyTable(codec);
  table.idOf({ other: 1 });
  const layout = table.layout(["n"]);
  table.clear();
  table.idOf({ another: 1 });
  table.beginKey(layout);
  table.pushNumber(1);
  expect([table.endKey(), table.idOf({ n: 1 }), table.keyAt(1)]).toEqual([1, 1, { n: 1 }]);
});

test("a key with no content to compare is refused", () => {
  const cycle: unknown[] = [];
  cycle.push(cycle);
  for (const key of [cycle, () => 1, [Symbol("s")]]) {
    expect(() => new KeyTable(codec).idOf(key)).toThrow(expect.objectContaining({ code: "invalid-key" }));
  }
});
