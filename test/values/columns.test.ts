import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { blockRowCount, decodeBlock, decodeValues, encodeBlock, encodeValues } from "../../runtime/columns/block.js";
import { columnBytes, concatBatches, gather, sliceColumn } from "../../runtime/columns/gather.js";
import { shapeOf } from "../../runtime/columns/infer.js";
import { readRows } from "../../runtime/columns/reader.js";
import { BOOLEAN, NUMBER, parseShape, recordShape, STRING, tupleShape } from "../../runtime/columns/shape.js";
import type { ColumnBatch } from "../../runtime/columns/types.js";
import { BATCH_BYTES, BATCH_ROWS, ColumnWriter } from "../../runtime/columns/writer.js";
import { awkwardNumber, awkwardString, fingerprint, propertyName } from "../support/values.js";
import { codec, Point, value } from "./classes.js";

/** Arbitraries whose values mostly have one shape, so that typed columns fill before a misfit comes. */
const { layout } = fc.letrec<{ layout: fc.Arbitrary<unknown> }>((tie) => ({
  layout: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom<fc.Arbitrary<unknown>[]>(
      ...[awkwardNumber, awkwardString, fc.string(), fc.boolean(), fc.date(), fc.float64Array()],
      fc.bigInt({ min: -(2n ** 53n), max: 2n ** 53n }),
    ),
    fc.array(tie("layout"), { maxLength: 3 }).map((items) => fc.tuple(...items)),
    fc
      .array(fc.tuple(propertyName, tie("layout")), { maxLength: 3 })
      .map((fields) => fc.tuple(...fields.map(([name, field]) => fc.tuple(fc.constant(name), field))))
      .map((entries) => entries.map(Object.fromEntries)),
    tie("layout").map((item) => fc.array(item, { maxLength: 5 })),
    tie("layout").map((item) => fc.oneof(item, fc.constantFrom(null, undefined))),
    tie("layout").map((item) => fc.tuple(item, item).map(([x, y]) => new Point(x, y))),
    tie("layout").map((item) => fc.oneof({ arbitrary: item, weight: 10 }, value)),
  ),
}));
const rows = layout.chain((row) => fc.array(row, { minLength: 1, maxLength: 30, size: "max" }));

function written(fill: (writer: ColumnWriter) => void, pairs = false): ColumnBatch[] {
  const batches: ColumnBatch[] = [];
  const writer = new ColumnWriter(codec, (batch) => batches.push(batch), { pairs, label: "row" });
  fill(writer);
  writer.flush();
  return batches;
}

const batchesOf = (values: unknown[]) => written((writer) => values.forEach((each) => writer.append(each)));
const valuesOf = (batches: ColumnBatch[]) => batches.flatMap((batch) => readRows(batch, codec));

function expectSame(actual: unknown[], expected: unknown[]) {
  expect(actual.map((each) => fingerprint(each))).toEqual(expected.map((each) => fingerprint(each)));
}

describe("columns", () => {
  it("give back exactly what was written, through blocks at any alignment", () => {
    const property = fc.property(rows, fc.nat(8), (values, shift) => {
      const blocks = encodeValues(values, codec, "rows");
      const moved = blocks.map((block) => Buffer.concat([Buffer.alloc(shift), block]).subarray(shift));
      expectSame(decodeValues(moved, codec), values);
      expect(blocks.reduce((count, block) => count + blockRowCount(block), 0)).toBe(values.length);
      for (const block of blocks) expect([block.length % 8, block.buffer.byteLength]).toEqual([0, block.length]);
    });
    fc.assert(property, { seed: 1, numRuns: 600 });
  });

  it("concatenate, gather and slice as arrays do", () => {
    const property = fc.property(rows, fc.nat(), fc.array(fc.nat()), (values, cut, picks) => {
      const at = cut % values.length;
      const whole = concatBatches([...batchesOf(values.slice(0, at)), ...batchesOf(values.slice(at))], codec);
      expectSame(valuesOf([whole]), values);

      const picked = Int32Array.from(picks, (pick) => pick % values.length);
      const gathered = { ...whole, length: picked.length, column: gather(whole.column, picked) };
      expectSame(
        valuesOf([gathered]),
        Array.from(picked, (row) => values[row]),
      );

      const tail = { ...whole, length: values.length - at, column: sliceColumn(whole.column, at, values.length) };
      expectSame(valuesOf([decodeBlock(encodeBlock(tail))]), values.slice(at));
    });
    fc.assert(property, { seed: 2, numRuns: 500 });
  });

  it("keep keys and values apart, whatever they hold", () => {
    const property = fc.property(rows, rows, (keys, values) => {
      const pairs = keys.map((key, i) => [key, values[i % values.length]]);
      const batches = written((writer) => pairs.forEach(([key, item]) => writer.appendPair(key, item)), true);
      for (const { shape } of batches) expect(shape).toMatchObject({ kind: "tuple", items: { length: 2 } });
      expectSame(valuesOf([concatBatches(batches, codec)]).flat(), pairs.flat());
    });
    fc.assert(property, { seed: 3, numRuns: 150 });
  });

  it.each([
    [["a", 1], "[s,n]"],
    [new Array(20).fill(0.5), `[${new Array(20).fill("n")}]`],
    [new Array(40).fill("x"), "*s"],
    [[...new Array(100).fill(1), null], "*?n"],
    [{ id: 1n, at: new Date(0), note: null }, '{"id":"BigInt"n,"at":"Date"n,"note":?v}'],
    [new Point(Float64Array.of(1), true), '"class Point"{"x":"Float64Array"*n,"y":b}'],
    [[new Map(), "\ud800", 2n ** 53n], "[p,p,p]"],
  ])("hold a value in the narrowest shape (%#)", (row, key) => {
    expect(batchesOf([row]).map((batch) => batch.shape.key)).toEqual([key]);
    expect(shapeOf(row, codec.classes)).toBe(parseShape(key));
  });

  const shared = [1];
  const cycle: any = { self: new Set() };
  cycle.self.add(cycle);
  it.each([
    ["a regex match", ["ab", "b"], "ab".match(/a(b)/)],
    ["a hole", [undefined, 1], Object.assign(new Array(2), { 1: 1 })],
    ["one array twice", [[1], [1]], [shared, shared]],
    ["one array twice in a long list", Array.from({ length: 40 }, () => [1]), new Array(40).fill(shared)],
    ["a cycle through a packed field", { self: new Set() }, cycle],
    ["another property order", { a: 1, b: 2 }, { b: 2, a: 1 }],
    ["an instance", { x: 1, y: 2 }, new Point(1, 2)],
    ["no prototype", { a: 1 }, Object.assign(Object.create(null), { a: 1 })],
    ["a lone surrogate", "a", "\ud800"],
  ])("notice %s after many rows that look like it", (_name, usual, odd) => {
    expectSame(valuesOf(batchesOf([...new Array(300).fill(usual), odd, usual])).slice(-2), [odd, usual]);
  });

  it("notice symbol keys, hidden properties and named ones on arrays among the first rows", () => {
    for (const values of [
      [{ a: 1 }, { a: 1, [Symbol.for("s")]: 1 }],
      [{ a: 1 }, Object.defineProperty({ a: 1 }, "hidden", { value: 1 })],
      [[1], Object.assign([1], { name: "x" })],
    ]) {
      expectSame(valuesOf(batchesOf(values)), values);
    }
  });

  it("restore a field that has the name of an inherited accessor", () => {
    const point = Object.defineProperty(new Point(1, 2), "__proto__", { value: [3], enumerable: true });
    const batches = batchesOf([point]);
    expect(batches[0].shape.kind).toBe("wrapped");
    expectSame(valuesOf(batches), [point]);
  });

  it("copy a reused object each time", () => {
    const row = { n: 0, tags: new Set<number>() };
    const batches = written((writer) => [1, 2].forEach((n) => (row.tags.add((row.n = n)), writer.append(row))));
    expect(valuesOf(batches)).toEqual([
      { n: 1, tags: new Set([1]) },
      { n: 2, tags: new Set([1, 2]) },
    ]);
  });

  it("settle on a shape, and end batches by rows and by bytes", () => {
    const mixed = batchesOf(Array.from({ length: 5000 }, (_, i) => [[], null, [i], ["a", "b"], { [i]: i }][i % 5]));
    expect(mixed.length).toBeLessThan(6);
    expect(batchesOf(new Array(BATCH_ROWS + 1).fill(true)).map((batch) => batch.length)).toEqual([BATCH_ROWS, 1]);
    for (const row of ["x".repeat(1000), new Array(125).fill(1)]) {
      expect(columnBytes(batchesOf(new Array(2000).fill(row))[0].column) / BATCH_BYTES).toBeCloseTo(1, 1);
    }
  });

  it("take direct and appended rows in order, in few batches", () => {
    const shape = tupleShape([STRING, recordShape(["n", "b"], [NUMBER, BOOLEAN])]);
    const routes = fc.array(fc.tuple(fc.nat(3), fc.string({ unit: "binary", maxLength: 60 })), { minLength: 600 });
    const property = fc.property(routes, (steps) => {
      const values = steps.map(([route, text], i) => [text, { n: route === 0 ? null : i, b: i % 2 === 0 }]);
      const batches = written((writer) => {
        const leaves: any[] = writer.leavesFor(shape);
        steps.forEach(([route, text], i) => {
          if (route < 2) return writer.append(values[i]);
          const bytes = new TextEncoder().encode(`..${text}`);
          writer.beginRow(shape);
          if (route === 2) leaves[0].push(text);
          else leaves[0].pushBytes(new DataView(bytes.buffer, 1), 1, bytes.length - 1);
          leaves[1].push(i);
          leaves[2].push(i % 2 === 0);
          writer.endRow();
        });
      });
      expect(valuesOf(batches)).toEqual(values);
      expect(batches.length).toBeLessThan(values.length / 50);
    });
    fc.assert(property, { seed: 4, numRuns: 10 });
  });

  it("name the element and the path that cannot travel", () => {
    const values = [{ list: [1, new Map()] }, { list: [1, new Map([["f", () => 1]])] }];
    expect(() => batchesOf(values)).toThrow(/^row\.list\[1\]\.get\("f"\) cannot/);
    expect(() => encodeValues(values, codec, "rows")).toThrow(/^rows\[1\]\.list\[1\]\.get\("f"\) cannot/);
  });

  it("refuse a block that is cut short or of another version", () => {
    const [block] = encodeValues([["text", [{ a: 1 }]]], codec, "rows");
    const damaged = [...Array.from(block, (_, end) => block.subarray(0, end)), block.with(0, 2), block.with(12, 0)];
    for (const bytes of damaged) {
      expect(() => decodeBlock(bytes)).toThrow(expect.objectContaining({ code: "corrupt-value" }));
    }
  });
});
