// Random values of every kind that travels, and a strict way to compare them.
import { inspect } from "node:util";
import fc from "fast-check";

export const awkwardNumber = fc.oneof(
  fc.integer({ min: -40, max: 40 }),
  fc.double(),
  fc.constantFrom(-0, NaN, Infinity, -Infinity, 2 ** 31, -(2 ** 31), 2 ** 32, 2 ** 53),
);

export const awkwardString = fc.oneof(
  fc.string({ maxLength: 14 }),
  fc.string({ unit: "binary", maxLength: 50 }),
  fc
    .array(fc.constantFrom("\ufeff", "\ud800", "\udfff", "😀", "\uffff", "é", "\0", "\u0141", "x".repeat(90)), {
      maxLength: 4,
    })
    .map((parts) => parts.join("")),
);

export const propertyName = fc.constantFrom(
  ...["a", "b", "id", "0", "", "__proto__", "constructor", "toJSON", 'q"\\', "${x}`\n\u2028", "\ud800", "*/"],
);

const primitive = fc.oneof(
  awkwardNumber,
  awkwardString,
  fc.boolean(),
  fc.constantFrom(null, undefined),
  fc.bigInt({ min: -3n, max: 3n }),
  fc.bigInt({ min: -(2n ** 200n), max: 2n ** 200n }),
);

const recordOf = (field: fc.Arbitrary<unknown>) =>
  fc.array(fc.tuple(propertyName, field), { maxLength: 3 }).map(Object.fromEntries);

/** `instances` makes instances of the caller's classes, given an arbitrary for their fields. */
export function anyValue(instances: (field: fc.Arbitrary<unknown>) => fc.Arbitrary<unknown>): fc.Arbitrary<unknown> {
  return fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      { arbitrary: primitive, weight: 8 },
      { arbitrary: fc.array(tie("value"), { maxLength: 4 }), weight: 3 },
      { arbitrary: recordOf(tie("value")), weight: 3 },
      fc.oneof(
        fc.date(),
        fc.uint8Array(),
        fc.uint8Array().map((bytes) => Buffer.from(bytes)),
        fc.float64Array(),
        fc.bigInt64Array(),
      ),
      fc.oneof(
        fc.array(fc.tuple(tie("value"), tie("value")), { maxLength: 2 }).map((entries) => new Map(entries)),
        fc.array(tie("value"), { maxLength: 2 }).map((items) => new Set(items)),
        fc.sparseArray(tie("value"), { maxLength: 4 }),
        recordOf(tie("value")).map((record) => Object.setPrototypeOf(record, null)),
        fc.constantFrom("a+", "\ud800").map((source) => new RegExp(source, "gi")),
        fc.constantFrom("a", "b").map((path) => new URL(`https://example.com/${path}?q#h`)),
        tie("value").map((shared) => [shared, shared]),
      ),
      instances(tie("value")),
    ),
  })).value;
}

/**
 * The same text exactly when two values have the same content, prototypes, property order and shared references.
 * Deep equality would miss the last two.
 */
export function fingerprint(value: unknown, seen = new Map<unknown, number>()): string {
  if (typeof value !== "object" || value === null) return inspect(value, { maxStringLength: null });
  if (seen.has(value)) return `@${seen.get(value)}`;
  seen.set(value, seen.size);
  if (ArrayBuffer.isView(value) || value instanceof URL) {
    return `${value.constructor.name}(${value instanceof URL ? value.href : Array.from(value as Uint8Array, (x) => inspect(x))})`;
  }
  const state =
    value instanceof Map || value instanceof Set
      ? [...value].map((entry) => fingerprint(entry, seen))
      : [value instanceof Date ? value.getTime() : value instanceof RegExp ? inspect(value.source) + value.flags : ""];
  const properties = Reflect.ownKeys(value).map((key) => {
    const hidden = Object.getOwnPropertyDescriptor(value, key)!.enumerable ? "" : "hidden ";
    return `${hidden}${inspect(key)}: ${fingerprint(Reflect.get(value, key), seen)}`;
  });
  return `${Object.getPrototypeOf(value)?.constructor.name}(${state}){${properties}}`;
}
