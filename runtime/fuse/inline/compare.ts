// Equality and order. Text is compared as bytes.
import { bare } from "../code/syntax.js";
import { GiveUp, type Emitter } from "../emitter.js";
import { callSupport, materialise, rangeOf } from "../materialise.js";
import { compareText, equalsText } from "../support/compare-text.js";
import { code, constant, typeOf, wholeNumber } from "../values.js";
import type { Scalar, ScalarType, Text, Value } from "../values.js";
import { expectPrimitive, timeOf } from "./convert.js";
import { settle } from "./outside.js";
import { isNullish } from "./truth.js";

type Order = "<" | "<=" | ">" | ">=";

const ORDERS: Readonly<Record<Order, (a: number, b: number) => boolean>> = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};
const MIRRORED: Readonly<Record<Order, Order>> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };
/** A longer constant is compared by a call. */
const MAX_UNROLLED_BYTES = 24;

function isExact(type: ScalarType): boolean {
  return type !== "unknown" && type !== "primitive";
}

export function equals(out: Emitter, left: Value, right: Value, operator: "===" | "=="): Scalar {
  if (left.kind === "constant" && right.kind !== "constant") return equals(out, right, left, operator);
  const [a, b] = [out.look(left), out.look(right)];
  if (operator === "==") {
    if (b.kind === "constant" && (b.value ?? null) === null) return isNullish(out, left);
    if (!isExact(typeOf(a)) || typeOf(a) !== typeOf(b)) {
      const [x, y] = [left, right].map((operand) => expectPrimitive(out, operand));
      return code("boolean", () => `(${out.read(x)} == ${out.read(y)})`);
    }
  }
  if (a.kind === "constant" && b.kind === "constant") return constant(a.value === b.value);
  // Nothing else can refer to an object that has not been made.
  const isUnmade = (left.kind === "virtual" && a.kind !== "code") || (right.kind === "virtual" && b.kind !== "code");
  if (isUnmade && a.kind !== "unavailable" && b.kind !== "unavailable") return constant(left === right);
  if (isExact(typeOf(a)) && (isExact(typeOf(b)) || b.kind === "constant") && typeOf(a) !== typeOf(b))
    return constant(false);
  if (a.kind === "text" && typeOf(b) === "string") return textEquals(out, a, right);
  if (b.kind === "text" && typeOf(a) === "string") return textEquals(out, b, left);
  if (a.kind === "text" && b.kind === "code" && typeof b.seen?.value === "string")
    return textEquals(out, a, expectPrimitive(out, b));
  const match = foundOrNot(left, right, [-1]);
  const [x, y] = [match ?? left, right].map((operand) => materialise(out, operand));
  return code("boolean", () => `(${out.read(x)} === ${out.read(y)})`);
}

/** Whether `indexOf` found anything can be told from bytes, without counting characters. */
function foundOrNot(position: Value, bound: Value, bounds: readonly number[]): Scalar | undefined {
  const isPlain = position.kind === "code" && position.place?.offset === 0;
  return isPlain && bounds.includes(wholeNumber(bound) ?? NaN) ? position.place.match : undefined;
}

function textEquals(out: Emitter, text: Text, other: Value): Scalar {
  const string = materialise(out, settle(out, other));
  const wanted = string.kind === "constant" ? String(string.value) : undefined;
  if (wanted === undefined || Buffer.byteLength(wanted) > MAX_UNROLLED_BYTES || !wanted.isWellFormed()) {
    return code("boolean", () => callSupport(out, "equalsText", equalsText, ...rangeOf(out, text), out.read(string)));
  }
  const bytes = Buffer.from(wanted);
  return code("boolean", () => {
    const [buffer, start, end] = rangeOf(out, text);
    const length = bytes.length === 0 ? `${end} === ${start}` : `${end} - ${start} === ${bytes.length}`;
    return `(${[length, ...bytesMatch(buffer, start, bytes)].join(" && ")})`;
  });
}

/** Tests that `bytes` stand at `start`, four at a time. */
export function bytesMatch(buffer: string, start: string, bytes: Buffer): string[] {
  const at = (offset: number): string => (offset === 0 ? bare(start) : `${start} + ${offset}`);
  if (bytes.length < 4) return [...bytes].map((byte, offset) => `${buffer}.bytes[${at(offset)}] === ${byte}`);
  const offsets = Array.from({ length: Math.ceil(bytes.length / 4) }, (_, word) =>
    Math.min(4 * word, bytes.length - 4),
  );
  return offsets.map((offset) => `${buffer}.view.getInt32(${at(offset)}, true) === ${bytes.readInt32LE(offset)}`);
}

export function compare(out: Emitter, operator: Order, left: Value, right: Value): Scalar {
  if (right.kind === "text" && left.kind !== "text") return compare(out, MIRRORED[operator], right, left);
  const match = foundOrNot(left, right, operator === "<" || operator === ">=" ? [0] : [-1]);
  const first = match ?? timeOf(out, left) ?? left;
  const second = timeOf(out, right) ?? right;
  const likely = [first, second].map((operand) => typeOf(out.look(operand))).find(isExact);
  const [a, b] = [first, second].map((operand) => expectPrimitive(out, operand, likely));
  if (first.kind === "text" && typeOf(b) === "string") {
    out.note("strings are compared as bytes");
    return code(
      "boolean",
      () => `(${callSupport(out, "compareText", compareText, ...rangeOf(out, first), out.read(b))} ${operator} 0)`,
    );
  }
  if (a.kind === "constant" && b.kind === "constant")
    return constant(ORDERS[operator](a.value as number, b.value as number));
  if (out.unrolling && (a.kind === "constant" || b.kind === "constant")) {
    const [x, y] = [a, b].map((operand) => wholeNumber(settle(out, operand)));
    if (x === undefined || y === undefined) throw new GiveUp("has a loop of unknown length");
    return constant(ORDERS[operator](x, y));
  }
  return code("boolean", () => `(${out.read(a)} ${operator} ${out.read(b)})`);
}
