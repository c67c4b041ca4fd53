// Unary and binary operators. A result is an expression that is written only if something reads it.
import type { Emitter } from "../emitter.js";
import { partText, real } from "../materialise.js";
import type { BinaryOperator } from "../template.js";
import { code, constant, typeOf, wholeNumber } from "../values.js";
import type { Digits, Joined, Rope, Scalar, ScalarType, Value } from "../values.js";
import { compare, equals } from "./compare.js";
import { expectPrimitive, toNumber, toText } from "./convert.js";
import { movePlace } from "./text-search.js";
import { not, truthOf } from "./truth.js";

type Arithmetic = Exclude<BinaryOperator, "<" | "<=" | ">" | ">=" | "===" | "!==" | "==" | "!=">;

const ARITHMETIC: Readonly<Record<Arithmetic, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  ">>>": (a, b) => a >>> b,
};

export function unary(out: Emitter, operator: "+" | "-" | "!" | "~" | "typeof", value: Value): Value {
  if (operator === "!") return not(out, truthOf(out, value));
  if (operator === "typeof") return typeName(out, value);
  const operand = toNumber(out, value, operator === "+");
  if (operator === "+") return operand;
  if (operand.kind === "constant") return constant(operator === "-" ? -Number(operand.value) : ~Number(operand.value));
  return code("number", () => `(${operator}${out.read(operand)})`);
}

function typeName(out: Emitter, value: Value): Scalar {
  const view = out.look(value);
  const type = typeOf(view);
  if (view.kind === "constant") return constant(typeof view.value);
  if (type !== "unknown" && type !== "primitive") return constant(type);
  if (value.kind === "virtual" && view.kind !== "code") return constant("object");
  const operand = view.kind === "code" ? view : code("unknown", real(out, value));
  return code("string", () => `(typeof ${out.read(operand)})`);
}

/** `site` is where the operator stands, for when it has to be left to JavaScript and so may throw. */
export function binary(out: Emitter, operator: BinaryOperator, left: Value, right: Value, site?: string): Value {
  if (operator === "===" || operator === "==") return equals(out, left, right, operator);
  if (operator === "!==" || operator === "!=")
    return not(out, equals(out, left, right, operator === "!==" ? "===" : "=="));
  const isComparison = operator === "<" || operator === "<=" || operator === ">" || operator === ">=";
  const isUnchecked = (value: Value): boolean =>
    out.look(value).kind === "code" && typeOf(out.look(value)) === "unknown";
  if (!out.state.fallback && [left, right].some(isUnchecked)) {
    const operands = [left, right].map((operand) => real(out, operand));
    out.effect(`applies ${operator} to a value of unknown type`);
    const isNumeric = operator !== "+" && [left, right].some((operand) => typeOf(out.look(operand)) === "number");
    return out.declare(
      isComparison ? "boolean" : isNumeric ? "number" : "unknown",
      operands.join(` ${operator} `),
      "value",
      site,
    );
  }
  if (isComparison) return compare(out, operator, left, right);
  if (operator === "+") return add(out, left, right);
  return arithmetic(out, operator, toNumber(out, left), toNumber(out, right));
}

export function arithmetic(out: Emitter, operator: Arithmetic, left: Scalar, right: Scalar): Scalar {
  if (left.kind === "constant" && right.kind === "constant")
    return constant(ARITHMETIC[operator](Number(left.value), Number(right.value)));
  const result = code("number", () => `(${out.read(left)} ${operator} ${out.read(right)})`);
  const shift = operator === "+" ? wholeNumber(right) : undefined;
  return left.kind === "code" && left.place && shift !== undefined
    ? { ...result, place: movePlace(left.place, shift) }
    : result;
}

function add(out: Emitter, left: Value, right: Value): Value {
  const types = [left, right].map((operand) => typeOf(out.look(operand)));
  if (types.includes("string")) return concatenate(out, [left, right]);
  const likely: ScalarType | undefined = types.includes("number") ? "number" : undefined;
  const [a, b] = [left, right].map((operand) => expectPrimitive(out, operand, likely));
  const checked = [typeOf(a), typeOf(b)];
  if (checked.includes("string")) return concatenate(out, [a, b]);
  if (checked.includes("primitive")) return code("primitive", () => `(${out.read(a)} + ${out.read(b)})`);
  return arithmetic(out, "+", toNumber(out, a), toNumber(out, b));
}

type Part = Value | Digits | Joined;

/** Whether it exists only inside a rope. */
function isSpelledLater(part: Part): part is Digits | Joined {
  return part.kind === "digits" || part.kind === "joined";
}

export function concatenate(out: Emitter, values: readonly Value[]): Value {
  const parts = values
    .flatMap((value): readonly Part[] => {
      const view = out.look(value);
      if (view.kind === "code" && view.type === "number") return [{ kind: "digits", number: view }];
      return value.kind === "rope" ? value.parts : [toText(out, value)];
    })
    .filter((part) => part.kind !== "constant" || part.value !== "");
  if (parts.every((part) => part.kind === "constant")) return constant(parts.map((part) => part.value).join(""));
  if (parts.length === 1 && !isSpelledLater(parts[0])) return parts[0];
  const isBytes = (part: Part): part is Rope["parts"][number] =>
    part.kind === "text" || isSpelledLater(part) || (part.kind === "constant" && String(part.value).isWellFormed());
  if (parts.every(isBytes)) return { kind: "rope", parts } satisfies Rope;
  const strings = parts.map((part) => (isSpelledLater(part) ? part : expectPrimitive(out, part)));
  const read = (part: (typeof strings)[number]): string =>
    isSpelledLater(part) ? partText(out, part) : out.read(part);
  return code("string", () => `(${strings.map(read).join(" + ")})`);
}
