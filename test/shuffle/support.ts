import fc from "fast-check";
import { createValueCodec, NO_CLASSES } from "../../runtime/codec/value-codec.js";
import { readRows } from "../../runtime/columns/reader.js";
import type { ColumnBatch } from "../../runtime/columns/types.js";
import { ColumnWriter } from "../../runtime/columns/writer.js";
import { keysEqual } from "../../runtime/keys/equal.js";
import type { TaskResources } from "../../runtime/task/types.js";

export type Pair = [unknown, unknown];

export const codec = createValueCodec(NO_CLASSES);
export const AMPLE = 2 ** 30;

/** A task's resources, with files in memory, and what was done with them. */
export function resourcesWith(memoryBytes: number) {
  const usage = { held: 0, peak: 0, filesMade: 0, filesLeft: 0 };
  const resources: TaskResources = {
    codec,
    memoryBytes,
    warn() {},
    grantMemory() {
      let mine = 0;
      return {
        resize(bytes) {
          usage.held += bytes - mine;
          usage.peak = Math.max(usage.peak, usage.held);
          mine = bytes;
          return usage.held <= memoryBytes;
        },
      };
    },
    createSpillFile() {
      const blocks: Uint8Array[] = [];
      usage.filesMade++;
      usage.filesLeft++;
      return {
        append: (block) => blocks.push(new Uint8Array(block)) - 1,
        read: (number) => blocks[number],
        delete() {
          blocks.length = 0;
          usage.filesLeft--;
        },
      };
    },
  };
  return { resources, usage };
}

/** Each batch has a writer of its own, so that their shapes differ. */
export function batchesOf(pairs: readonly Pair[], rowsPerBatch: number): ColumnBatch[] {
  const batches: ColumnBatch[] = [];
  for (let from = 0; from < pairs.length; from += rowsPerBatch) {
    const writer = new ColumnWriter(codec, (batch) => batches.push(batch), { pairs: true });
    for (const [key, value] of pairs.slice(from, from + rowsPerBatch)) writer.appendPair(key, value);
    writer.flush();
  }
  return batches;
}

export function rowsOf(batches: Iterable<ColumnBatch>): Pair[] {
  return [...batches].flatMap((batch) => readRows(batch, codec) as Pair[]);
}

/** The obvious grouping: in order of first appearance, by a linear search. */
export function groupsOf(pairs: readonly Pair[]): [unknown, unknown[]][] {
  const groups: [unknown, unknown[]][] = [];
  for (const [key, value] of pairs) {
    const group = groups.find(([other]) => keysEqual(key, other));
    if (group) group[1].push(value);
    else groups.push([key, [value]]);
  }
  return groups;
}

const integer = fc.oneof(fc.integer({ min: -20, max: 20 }), fc.integer());
const number = fc.oneof(integer, fc.double(), fc.constantFrom(0, -0, NaN, Infinity, 2 ** 31, 2 ** 53, 1 + 2 ** -52));
const letter = fc.constantFrom("a", "b", "\0", "é", "\ud7ff", "\ue000", "\uffff", "😀");
const text = fc
  .tuple(
    fc.constantFrom("", "", "prefix-", "a prefix of more than thirty bytes"),
    fc.string({ unit: letter, maxLength: 5 }),
  )
  .map((parts) => parts.join(""));
const record = fc.tuple(number, text, fc.boolean()).map(([x, y, swap]) => (swap ? { y, x } : { x, y }));
const small = fc.constantFrom<unknown>(0, -0, 1, "1", 1n, "", "\ud800", "\ufffd", true, null, undefined);
const anything = fc.oneof(
  small,
  number,
  text,
  fc.array(small, { maxLength: 2 }),
  fc.tuple(small, small, fc.boolean()).map(([x, y, swap]) => (swap ? { y, x: [x] } : { x: [x], y })),
  fc.nat(3).chain((n) => fc.constantFrom<unknown>(new Date(n), Uint8Array.of(n), new Set([n]), [new Map([[n, 1]])])),
);

/** Keys of one kind, which get a column of their own, or of any. */
const keyKinds: fc.Arbitrary<unknown>[] = [
  integer,
  number,
  text,
  fc.boolean(),
  fc.tuple(text, number),
  fc.tuple(fc.boolean(), fc.tuple(fc.nat(2), text), small),
  record,
  fc.option(integer),
  fc.date({ min: new Date(-9), max: new Date(9), noInvalidDate: true }),
  fc.bigInt(-9n, 9n),
  anything,
];

/** Lists of keys that are drawn from one pool, so that they repeat and meet. */
export function keyLists(count: number): fc.Arbitrary<unknown[][]> {
  const pool = fc
    .constantFrom(...keyKinds)
    .chain((kind) => fc.array(kind, { minLength: 1, maxLength: 60, size: "max" }));
  const picks = fc.array(fc.nat(), { maxLength: 120, size: "max" });
  return fc
    .tuple(pool, fc.array(picks, { minLength: count, maxLength: count }))
    .map(([keys, lists]) => lists.map((list) => list.map((pick) => structuredClone(keys[pick % keys.length]))));
}

const valueKinds: ((position: number) => unknown)[] = [
  (position) => position,
  (position) => `value ${position}`,
  (position) => ({ position, tags: Array.from({ length: position % 3 }, String) }),
  (position) => (position % 5 === 0 ? null : position),
  (position) => (position % 2 === 0 ? position : String(position)),
];

/** Lists of pairs, whose values tell their positions. */
export function pairLists(count: number): fc.Arbitrary<Pair[][]> {
  return fc
    .tuple(keyLists(count), fc.constantFrom(...valueKinds))
    .map(([lists, valueAt]) => lists.map((keys) => keys.map((key, position): Pair => [key, valueAt(position)])));
}

export const batchSize = fc.constantFrom(3, 10, 50, 1000);
export const tinyMemory = fc.constantFrom(0, 6000, 20_000);

export function check<T>(property: fc.IProperty<T>, runs: number): void {
  fc.assert(property, { seed: 1, numRuns: runs * Number(process.env.RDDC_TEST_EFFORT ?? 1) });
}
