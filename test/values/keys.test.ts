import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compareKeys } from "../../runtime/keys/compare.js";
import { describeKeyClass } from "../../runtime/keys/content.js";
import { keysEqual } from "../../runtime/keys/equal.js";
import { hashKey, hashText, partitionOfHash } from "../../runtime/keys/hash.js";
import { ValueMap } from "../../runtime/keys/value-map.js";
import * as reference from "../reference/values.js";
import { awkwardString } from "../support/values.js";
import { Place, Point, Secret, SECRET, value } from "./classes.js";

describeKeyClass(SECRET);

describe("keys", () => {
  it("are equal, ordered and hashed as the reference has it", () => {
    const pairs = fc.oneof(fc.tuple(value, value), fc.clone(value, 2));
    const property = fc.property(pairs, ([a, b]) => {
      const order = reference.compare(a, b);
      expect(compareKeys(a, b) + 0).toBe(order);
      expect(keysEqual(a, b)).toBe(order === 0);
      if (order === 0) expect(hashKey(a)).toBe(hashKey(b));
    });
    fc.assert(property, { seed: 1, numRuns: 4000 });
  });

  it("follow the documented order", () => {
    const ascending = [
      ...[undefined, null, false, true, -Infinity, -1n, 0, 1, 1n, 1.5, 2n ** 80n, Infinity, NaN],
      ...["", "1", "Z", "a", "😀", "\uffff", new Date(-1), new Date(1), new Date(NaN)],
      ...[Uint8Array.of(1), Buffer.of(1, 0), Uint8Array.of(2), [], [2], [2, 0], [10], ["1"]],
      ...[{}, { a: 2 }, { b: 0, a: 1 }, { a: 2, b: 0 }, new Map(), new Place(9, 9), new Point(1, 2), new Point(2, 1)],
      ...[new Secret(1), new Secret(2), new Set([3, 1]), new Set([2])],
    ];
    const orders = ascending.flatMap((a) => ascending.map((b) => [compareKeys(a, b), keysEqual(a, b)]));
    expect(orders).toEqual(ascending.flatMap((_a, i) => ascending.map((_b, j) => [Math.sign(i - j), i === j])));
  });

  it.each([
    [0, -0],
    [NaN, new Float64Array(BigUint64Array.of(0xfff8_0000_0000_0001n).buffer)[0]],
    [[-0, NaN, undefined], Object.assign(new Array(3), [0, NaN])],
    [{ a: 1, b: 2 }, Object.assign(Object.create(null), { b: 2, a: 1 })],
    [Buffer.from("ab"), Uint8Array.of(0, 97, 98).subarray(1)],
    [new Set([[1], [2]]), new Set([[2], [1]])],
    [new Secret([1]), new Secret([1])],
  ])("take %o and %o for one", (a, b) => {
    expect([keysEqual(a, b), compareKeys(a, b), hashKey(a)]).toEqual([true, 0, hashKey(b)]);
  });

  it("take two copies of a class for one, and two classes of one name for two", () => {
    const [first, second, other] = ["a.ts#Id", "a.ts#Id", "b.ts#Id"].map((name) => {
      class Id {}
      describeKeyClass({ name, prototype: Id.prototype });
      return new Id();
    });
    expect([keysEqual(first, second), keysEqual(first, other)]).toEqual([true, false]);
  });

  it("may not be functions, symbols or cycles", () => {
    const cycle: unknown[] = [];
    cycle.push(cycle);
    for (const key of [() => 1, [Symbol("s")], cycle]) {
      expect(() => hashKey(key)).toThrow(expect.objectContaining({ code: "invalid-key" }));
      expect(() => compareKeys(key, key)).toThrow(expect.objectContaining({ code: "invalid-key" }));
    }
  });
});

describe("the hash", () => {
  it("of UTF-8 bytes is that of their string, wherever they lie", () => {
    const texts = fc.oneof(awkwardString, fc.string({ unit: "binary", minLength: 300, maxLength: 400 }));
    const property = fc.property(texts, fc.nat(5), (text, start) => {
      const bytes = new Uint8Array([...Buffer.alloc(start, 7), ...Buffer.from(text)]);
      expect(hashText(new DataView(bytes.buffer), start, bytes.length)).toBe(hashKey(text));
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it.each(
    Object.entries({
      integers: (i: number) => i,
      "multiples of 65,536": (i: number) => i * 65_536,
      fractions: (i: number) => i / 1024,
      numerals: (i: number) => String(i),
      "padded ids": (i: number) => `customer#${String(i).padStart(9, "0")}`,
      pairs: (i: number) => [i >> 8, i & 255],
      records: (i: number) => ({ a: i >> 8, b: i & 255 }),
    }),
  )("spreads %s over partitions, and over slots within each", (_name, keyAt) => {
    const hashes = Array.from({ length: 65_536 }, (_, i) => hashKey(keyAt(i)));
    const cells = new Array(16 * 64).fill(0);
    for (const hash of hashes) cells[partitionOfHash(hash, 16) * 64 + (hash & 63)]++;
    // For uniform hashes this has a mean of 1,023 and a standard deviation of 45; and 0.5 collisions are expected.
    expect(cells.reduce((sum, count) => sum + (count - 64) ** 2 / 64, 0)).toBeLessThan(1200);
    expect(hashes.length - new Set(hashes).size).toBeLessThan(5);
  });
});

describe("ValueMap", () => {
  it("acts as a Map keyed by content", () => {
    const key = fc.oneof(fc.nat(2), fc.array(fc.nat(1), { maxLength: 2 }));
    const steps = fc.array(fc.tuple(fc.constantFrom("set", "set", "get", "has", "delete", "clear"), key, fc.nat()));
    const property = fc.property(steps, (calls) => {
      const [map, model]: any[] = [new ValueMap(), new Map()];
      for (const [method, key, item] of calls) {
        const [actual, expected] = [map[method](key, item), model[method](JSON.stringify(key), item)];
        expect(actual).toBe(expected === model ? map : expected);
      }
      expect([...map].map(([key, item]) => [JSON.stringify(key), item])).toEqual([...model]);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("is deeply equal to a Map", () => {
    const entries: [unknown, number][] = [[["a", 1], 2]];
    assert.deepEqual(new ValueMap(entries), new Map(entries));
    expect(new ValueMap(entries)).toStrictEqual(new Map(entries));
  });
});
