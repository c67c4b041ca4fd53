// A string's methods: on bytes where the string is still bytes, else as they are, where they cannot throw.
import { call } from "../code/syntax.js";
import { GiveUp, type Emitter } from "../emitter.js";
import { code, typeOf, UNDEFINED, type ScalarType, type Text, type Value, type View } from "../values.js";
import { expectPrimitive, expectType } from "./convert.js";
import type { Arrive } from "./frame.js";
import { confirm, settle } from "./outside.js";
import { matchText, splitText } from "./split.js";
import { searchText } from "./text-search.js";
import { changeCase, characterCodeAt, sliceText, trimText } from "./text-slice.js";

const RESULT_TYPES: Readonly<Record<string, ScalarType>> = {
  at: "primitive",
  charAt: "string",
  charCodeAt: "number",
  endsWith: "boolean",
  includes: "boolean",
  indexOf: "number",
  lastIndexOf: "number",
  match: "unknown",
  replace: "string",
  replaceAll: "string",
  slice: "string",
  split: "unknown",
  startsWith: "boolean",
  substring: "string",
  toLowerCase: "string",
  toUpperCase: "string",
  trim: "string",
  trimEnd: "string",
  trimStart: "string",
};
const TAKES_PATTERN: ReadonlySet<string> = new Set(["match", "replace", "replaceAll", "split"]);

/** A receiver of unknown type is taken for a string if arrays have no such method. */
export function isStringCall(receiver: View, name: string): boolean {
  if (!Object.hasOwn(RESULT_TYPES, name)) return false;
  if (receiver.kind !== "code" || receiver.type === "string") return typeOf(receiver) === "string";
  return receiver.seen ? typeof receiver.seen.value === "string" : !(name in Array.prototype);
}

export function callStringMethod(
  out: Emitter,
  receiver: Value,
  name: string,
  given: readonly Value[],
  arrive: Arrive,
  orEmpty: boolean,
): void {
  const args = given.map((arg, index) => (index === 0 && TAKES_PATTERN.has(name) ? asPattern(out, arg) : arg));
  if (receiver.kind === "text") {
    const settled = args.map((arg) => settle(out, arg));
    const matches = name === "match" ? matchText(out, receiver, settled[0] ?? UNDEFINED) : undefined;
    if (matches) return matches(arrive, orEmpty);
    const result = out.attempt(() => onBytes(out, receiver, name, settled));
    if (result) return arrive(result);
    out.note(`a string is made for \`${name}\`, which ${out.failure}`);
  }
  arrive(onString(out, receiver, name, args));
}

/** A captured regular expression serves as a literal does, unless a call would read or move its `lastIndex`. */
function asPattern(out: Emitter, value: Value): Value {
  const seen = value.kind === "code" ? value.seen?.value : undefined;
  if (value.kind !== "code" || !(seen instanceof RegExp) || Object.getPrototypeOf(seen) !== RegExp.prototype)
    return value;
  if (seen.sticky) throw new GiveUp("uses a sticky regular expression");
  return { kind: "regex", value: confirm(out, value) as RegExp };
}

function onBytes(out: Emitter, text: Text, name: string, args: readonly Value[]): Value {
  switch (name) {
    case "split":
      return splitText(out, text, args);
    case "slice":
    case "substring":
    case "charAt":
      return sliceText(out, text, name, args);
    case "charCodeAt":
      return characterCodeAt(out, text, args);
    case "trim":
    case "trimStart":
    case "trimEnd":
      return trimText(out, text, name);
    case "toLowerCase":
    case "toUpperCase":
      return changeCase(out, text, name);
    case "indexOf":
    case "lastIndexOf":
    case "includes":
    case "startsWith":
    case "endsWith":
      return searchText(out, text, name, args);
    default:
      throw new GiveUp("has no form on bytes");
  }
}

function onString(out: Emitter, receiver: Value, name: string, args: readonly Value[]): Value {
  const [pattern] = args;
  const regex = pattern?.kind === "regex" && TAKES_PATTERN.has(name) ? pattern.value : undefined;
  const mayThrow = name === "match" ? !regex : name === "replaceAll" && regex?.global === false;
  if (mayThrow || regex?.sticky) throw new GiveUp(`calls \`${name}\` in a way that may fail`);
  const string = expectType(out, receiver, "string");
  const operands = args.map((arg, index) =>
    regex && index === 0 ? code("unknown", out.import(regex, "pattern")) : expectPrimitive(out, arg),
  );
  const expression = (): string => call(`${out.read(string)}.${name}`, ...operands.map((operand) => out.read(operand)));
  // An array has an identity, so it is made exactly once.
  return RESULT_TYPES[name] === "unknown"
    ? out.declare("unknown", expression(), "parts")
    : code(RESULT_TYPES[name], expression);
}
