// Random pipelines as data, which fast-check can shrink and any context can run.
import fc from "fast-check";
import { anyValue, awkwardNumber, awkwardString } from "../support/values.js";
import { ACTIONS } from "./actions.js";
import type { Choices, Source } from "./flow.js";
import { STEPS } from "./steps.js";

export interface Call extends Choices {
  name: string;
}

export interface Pipeline {
  source: Source;
  steps: Call[];
  /** Each runs after a collect, and so meets filled caches and finished shuffles. */
  actions: Call[];
}

class Tagged {
  constructor(readonly tag: unknown) {}
}

const small = fc.integer({ min: 0, max: 4 });
const word = fc.constantFrom("", "a", "b", "ab", "é", "a longer key than most of them");
const mixed = anyValue((field) => field.map((tag) => new Tagged(tag)));

/** Few enough of each kind that keys meet. Some are equal without being the same. */
const KEYS: fc.Arbitrary<unknown>[] = [
  small,
  word,
  fc.constantFrom(0, -0, NaN, 0.5, -Infinity, 2 ** 40),
  fc.constantFrom("\ud800", "\ufffd", "\ufeffa", "a", "😀", "\uffff"),
  fc.constantFrom(1, "1", 1n, true, null, undefined),
  fc.tuple(word, fc.constantFrom(0, -0, 1)),
  fc.array(fc.nat(1), { maxLength: 2 }),
  fc.tuple(fc.nat(1), fc.boolean(), fc.boolean()).map(([a, b, flip]) => (flip ? { a, b } : { b, a })),
  small.map((time) => new Date(time)),
  fc.tuple(fc.nat(2), fc.boolean()).map(([byte, isBuffer]) => (isBuffer ? Buffer.of(byte) : Uint8Array.of(byte))),
  small.map((tag) => new Tagged(tag)),
];

const VALUES: fc.Arbitrary<unknown>[] = [
  small,
  awkwardNumber,
  awkwardString,
  fc.record({ id: small, name: fc.option(word), at: fc.date() }, { noNullPrototype: true }),
  fc.array(small, { maxLength: 3 }),
  fc.oneof({ arbitrary: small, weight: 8 }, mixed),
  mixed,
];

const partitions = fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 17 }));

function pipelineOf(key: fc.Arbitrary<unknown>, value: fc.Arbitrary<unknown>): fc.Arbitrary<Pipeline> {
  const source = (maxLength: number) =>
    fc.record({ rows: fc.array(fc.tuple(key, value), { maxLength, size: "max" }), partitions });
  const call = (table: object) =>
    fc.record({
      name: fc.noBias(fc.constantFrom(...Object.keys(table))),
      n: partitions,
      flag: fc.boolean(),
      partitioning: fc.constantFrom("default", "number", "custom"),
      other: source(6),
    });
  return fc.record({
    source: source(40),
    steps: fc.array(call(STEPS), { maxLength: 6, size: "max" }),
    actions: fc.array(call(ACTIONS), { maxLength: 3, size: "max" }),
  });
}

export const pipelines: fc.Arbitrary<Pipeline> = fc.noBias(
  fc.oneof(...[...KEYS, fc.oneof(...KEYS)].flatMap((key) => VALUES.map((value) => pipelineOf(key, value)))),
);
