// The built-in functions that have no effects, and can so be moved, repeated or dropped.
import { bare, call } from "../code/syntax.js";
import { GiveUp, type Emitter } from "../emitter.js";
import { ValueMap } from "../../keys/value-map.js";
import { real } from "../materialise.js";
import { parseDate } from "../support/parse-date.js";
import { parseDecimal, parseInteger } from "../support/parse-number.js";
import { code, constant, typeOf, UNDEFINED, wholeNumber } from "../values.js";
import type { Code, Scalar, ScalarType, Value } from "../values.js";
import { expectPrimitive, expectType, parseText, timeOf, toNumber, toText } from "./convert.js";
import { parseJson } from "./json.js";
import { fromEntries, listFields } from "./objects.js";
import { confirm, settle } from "./outside.js";
import { truthOf } from "./truth.js";

type Intrinsic = (out: Emitter, args: readonly Value[]) => Value;

function pure(out: Emitter, type: ScalarType, callee: string, operands: readonly Scalar[]): Scalar {
  return code(type, () => call(callee, ...operands.map((operand) => out.read(operand))));
}

const mathFunctions = Object.getOwnPropertyNames(Math)
  .filter((name) => name !== "random" && name !== "sumPrecise" && typeof Reflect.get(Math, name) === "function")
  .map((name): [unknown, Intrinsic] => [
    Reflect.get(Math, name),
    (out, args) =>
      pure(
        out,
        "number",
        `Math.${name}`,
        args.map((arg) => toNumber(out, arg)),
      ),
  ]);

const numberTests = (["isFinite", "isInteger", "isNaN", "isSafeInteger"] as const).map((name): [unknown, Intrinsic] => [
  Number[name],
  (out, [value = UNDEFINED]) => pure(out, "boolean", `Number.${name}`, [expectPrimitive(out, value)]),
]);

const INTRINSICS: ReadonlyMap<unknown, Intrinsic> = new Map<unknown, Intrinsic>([
  ...mathFunctions,
  ...numberTests,
  [Number, (out, [value = constant(0)]) => toNumber(out, value, true)],
  [String, (out, [value = constant("")]) => toText(out, value)],
  [Boolean, (out, [value = UNDEFINED]) => truthOf(out, value)],
  [isNaN, (out, [value = UNDEFINED]) => pure(out, "boolean", "Number.isNaN", [toNumber(out, value, true)])],
  [isFinite, (out, [value = UNDEFINED]) => pure(out, "boolean", "Number.isFinite", [toNumber(out, value, true)])],
  [
    parseFloat,
    (out, [value = UNDEFINED]) =>
      value.kind === "text"
        ? parseText(out, value, "parseDecimal", parseDecimal)
        : pure(out, "number", "Number.parseFloat", [expectPrimitive(out, value)]),
  ],
  [parseInt, parseWhole],
  [Date.parse, (out, [value = UNDEFINED]) => parseTime(out, value)],
  [JSON.parse, (out, args) => (args.length === 1 ? parseJson(out, args[0]) : unsupported("JSON.parse with a reviver"))],
  [Array.isArray, isArray],
  [
    Date.UTC,
    (out, args) =>
      pure(
        out,
        "number",
        "Date.UTC",
        args.map((arg) => toNumber(out, arg)),
      ),
  ],
  [Object.fromEntries, (out, args) => fromEntries(out, args)],
  ...(["keys", "values", "entries"] as const).map((name): [unknown, Intrinsic] => [
    Object[name],
    (out, [object = UNDEFINED]) => listFields(out, object, name),
  ]),
]);

function unsupported(what: string): never {
  throw new GiveUp(`uses ${what}`);
}

function parseWhole(out: Emitter, [value = UNDEFINED, radix = UNDEFINED]: readonly Value[]): Value {
  const base = expectPrimitive(out, radix);
  const isDecimal = base.kind === "constant" && (base.value === undefined || wholeNumber(base) === 10);
  if (isDecimal && value.kind === "text") return parseText(out, value, "parseInteger", parseInteger, out.read(base));
  return pure(out, "number", "Number.parseInt", [expectPrimitive(out, value), base]);
}

function parseTime(out: Emitter, value: Value): Scalar {
  return value.kind === "text"
    ? parseText(out, value, "parseDate", parseDate)
    : pure(out, "number", "Date.parse", [expectType(out, value, "string")]);
}

function isArray(out: Emitter, [value = UNDEFINED]: readonly Value[]): Value {
  const view = out.look(value);
  if (view.kind === "code" || view.kind === "unavailable")
    return out.declare("boolean", call("Array.isArray", real(out, value)), "isArray");
  return constant(view.kind === "tuple" || view.kind === "sequence");
}

export function isIntrinsic(fn: unknown): boolean {
  return INTRINSICS.has(fn);
}

export function callIntrinsic(out: Emitter, fn: unknown, args: readonly Value[]): Value {
  return INTRINSICS.get(fn)!(out, args);
}

/** A Date from one string or number is not made. */
export function constructDate(out: Emitter, type: Value, args: readonly Value[]): Value | undefined {
  const isDate = type.kind === "code" && type.seen?.certain && type.seen.value === Date;
  if (!isDate || args.length !== 1) return undefined;
  if (typeOf(out.look(args[0])) !== "number") return out.create({ kind: "date", time: parseTime(out, args[0]) });
  const time = expectType(out, args[0], "number");
  return out.create({ kind: "date", time: code("number", () => `${call("new Date", out.read(time))}.getTime()`) });
}

const COLLECTIONS: ReadonlySet<unknown> = new Set([Set.prototype, Map.prototype, ValueMap.prototype]);
const DATE_GETTER = /^get(UTC)?(FullYear|Month|Date|Day|Hours|Minutes|Seconds|Milliseconds)$/;

/** Lookups in a captured Set, Map or array, a regular expression's `test`, a Date's getters and a number's digits. */
export function callKnownMethod(
  out: Emitter,
  receiver: Value,
  name: string,
  evaluateArgs: () => Value[],
): Value | undefined {
  const view = out.look(receiver);
  if (view.kind === "date" && (name === "getTime" || name === "valueOf" || DATE_GETTER.test(name))) {
    evaluateArgs();
    const time = timeOf(out, receiver)!;
    return DATE_GETTER.test(name) ? code("number", () => `${call("new Date", out.read(time))}.${name}()`) : time;
  }
  if (view.kind === "date" && name === "toISOString") {
    evaluateArgs();
    out.guard(`!${call("Number.isNaN", out.read(view.time))}`);
    return code("string", () => `${call("new Date", out.read(view.time))}.toISOString()`);
  }
  if (view.kind === "code" && view.type === "number" && (name === "toFixed" || name === "toString"))
    return spellNumber(out, view, name, evaluateArgs());
  const seen = view.kind === "regex" ? view.value : view.kind === "code" ? view.seen?.value : undefined;
  if (
    typeof seen !== "object" ||
    seen === null ||
    Object.hasOwn(seen, name) ||
    (view.kind === "code" && !view.seen!.certain && !out.state.fallback)
  )
    return undefined;
  const prototype: unknown = Object.getPrototypeOf(seen);
  const isLookup = COLLECTIONS.has(prototype)
    ? name === "has" || (name === "get" && seen instanceof Map)
    : prototype === Array.prototype && (name === "includes" || name === "indexOf");
  // A global or sticky expression remembers where it stopped.
  const isTest = prototype === RegExp.prototype && name === "test" && !/[gy]/.test((seen as RegExp).flags);
  if ((!isLookup && !isTest) || (out.catching && seen instanceof ValueMap)) return undefined;
  if (view.kind === "code") confirm(out, view);
  const args = evaluateArgs();
  const operands = args.map((arg, index) =>
    isTest || index > 0 ? out.read(expectPrimitive(out, arg)) : real(out, arg),
  );
  const type = name === "get" ? "unknown" : name === "indexOf" ? "number" : "boolean";
  return out.declare(
    type,
    call(`${view.kind === "code" ? out.read(view) : out.import(seen, "pattern")}.${name}`, ...operands),
    name === "get" ? "found" : name,
  );
}

function spellNumber(out: Emitter, number: Code, method: "toFixed" | "toString", args: readonly Value[]): Value {
  const given = args.length === 0 ? undefined : (wholeNumber(settle(out, args[0])) ?? NaN);
  if (method === "toFixed") {
    const decimals = given ?? 0;
    if (decimals >= 0 && decimals <= 100) return { kind: "rope", parts: [{ kind: "digits", number, decimals }] };
  } else if (given === undefined) return { kind: "rope", parts: [{ kind: "digits", number }] };
  else if (given >= 2 && given <= 36) return code("string", () => `(${bare(out.read(number))}).toString(${given})`);
  return unsupported(`\`${method}\` in a way that may fail`);
}
