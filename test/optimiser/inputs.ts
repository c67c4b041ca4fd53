import fc from "fast-check";
import type { Type } from "./closures.js";

const FIELDS = [
  ...["a", "b", "ab", "Ab", "A B", "", "", " ", " a ", "\ta", "a,b", "1,2", "\u00a0a\u3000", "\ufeff1"],
  ...["é", "É", "aΣ", "σ", "Кот", "İ", "ß", "😀", "\uffff", "\u212a", "a😀b", "日本 語"],
  ...[
    "0",
    "1",
    "2",
    "3",
    "-0",
    "-",
    ".",
    "1.5",
    "-.5",
    "5.",
    "+1",
    "007",
    "1e3",
    "1E-2",
    "0x1f",
    "0b1",
    "1_0",
    "12px",
    "1.2.3",
  ],
  ...["0.30000000000000004", "12345678901234567", "9007199254740993", "0.00000000000000000000001", "Infinity", "NaN"],
  ...["1994-01-01", "1993-12-31", "1994-02-31", "2000-13-01", "0000-01-01", "1994-01-01T10:00:00Z"],
];

const field = fc.oneof(fc.constantFrom(...FIELDS), fc.constantFrom("a", "b", "1", "2.25"));
const line = fc
  .oneof(
    { weight: 5, arbitrary: fc.array(field, { minLength: 4, maxLength: 6 }) },
    { weight: 1, arbitrary: fc.array(field, { maxLength: 3 }) },
  )
  .map((fields) => fields.join("|"));

export const lines = fc.array(line, { minLength: 1, maxLength: 12 });

const number = fc.constantFrom(0, 1, 2, 3, -0, -1.5, 0.1, NaN, Infinity, 2 ** 53);
const misfit = fc.constantFrom<unknown>(null, undefined, "1", 1, true, 1n, [], {}, new Date(0), "\ud83d");

/** Values of a type; with `lies`, some of them contradict it. */
export function valuesOf(type: Type, lies: boolean): fc.Arbitrary<unknown> {
  const honest = (): fc.Arbitrary<unknown> => {
    if (typeof type !== "string") {
      if ("tuple" in type) return fc.tuple(...type.tuple.map((item) => valuesOf(item, lies)));
      const fields = Object.entries(type.record).map(([name, item]) => [name, valuesOf(item, lies)]);
      return fc.record(Object.fromEntries(fields), { noNullPrototype: true });
    }
    return {
      string: fc.oneof(line, field),
      number,
      boolean: fc.boolean(),
      strings: fc.array(field, { maxLength: 5 }),
      numbers: fc.array(number, { maxLength: 5 }),
    }[type];
  };
  return lies ? fc.oneof({ weight: 12, arbitrary: honest() }, { weight: 1, arbitrary: misfit }) : honest();
}

export const EVENT: Type = {
  record: { name: "string", n: "number", ok: "boolean", inner: { record: { text: "string", xs: "numbers" } } },
};

const JSON_NUMBERS = ["-0", "1e3", "1E-2", "0.10", "12345678901234567890", "01", "1.", ".5", "+1", "1e", "-"];

/** Lines that are mostly spelled alike, and some that are not, or are not JSON. */
export const jsonLines = fc.array(
  fc
    .tuple(
      valuesOf(EVENT, false),
      fc.nat(36),
      fc.nat(),
      fc.constantFrom(...JSON_NUMBERS),
      fc.constantFrom(...'"\\{}[],: \tx1'),
    )
    .map(([event, fault, place, number, character]) => {
      const text = JSON.stringify(event, (_, value) =>
        typeof value === "number" && !Number.isFinite(value) ? 7 : value,
      );
      const at = [...text].slice(0, place % text.length).join("").length;
      const faults = [
        text.replace(/"n":[^,]*/, `"n":${number}`),
        text.replace(/"xs":\[[^\]]*/, `"xs":[${number}`),
        text.slice(0, at) + character + text.slice(at),
        text.slice(0, at),
        text.replace('"name":"', '"name":"\\u00e9\\n'),
        text.replace('"ok"', '"name"'),
        text.replace(/,"n":[^,]*/, ""),
        text.replace(/,"ok":[^,]*/, ',"note":"é"'),
        text.replace(/,"xs":\[[^\]]*\]/, ""),
        text.replace(/,"inner":.*/, "}"),
      ];
      return faults[fault] ?? text;
    }),
  { minLength: 4, maxLength: 12 },
);

export const elementType = fc.constantFrom<Type>(
  "string",
  "numbers",
  { tuple: ["string", "number"] },
  { tuple: ["number", { tuple: ["strings", "string"] }] },
  { record: { name: "string", xs: "numbers", ok: "boolean" } },
);
