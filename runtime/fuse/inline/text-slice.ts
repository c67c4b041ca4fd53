// Parts of a text, which are ranges of the same bytes. JavaScript counts in UTF-16 units, so a position that is just a
// number needs ASCII text; one that came from `indexOf` knows its byte.
import { call, literal } from "../code/syntax.js";
import { GiveUp, type Emitter } from "../emitter.js";
import { callSupport, rangeOf } from "../materialise.js";
import type { Case } from "../support/letter-case.js";
import { isAsciiText, sliceOffset, trimmedEnd, trimmedStart, unitCount } from "../support/measure-text.js";
import { code, constant, named, wholeNumber, type Code, type Scalar, type Text, type Value } from "../values.js";
import { expectType } from "./convert.js";
import { arithmetic } from "./operators.js";
import { byteOfPlace } from "./text-search.js";

export function partOf(out: Emitter, text: Text, start: Scalar, end: Scalar): Text {
  return { ...out.text(text.buffer, named(start, "start") as Scalar, named(end, "end") as Scalar), within: text };
}

function asciiFact(text: Text): string {
  return `ascii ${text.id}`;
}

function caseFact(text: Text, form: Case): string {
  return `${form} ${text.id}`;
}

function isKnownAscii(out: Emitter, text: Text | undefined): boolean {
  return text !== undefined && (out.state.facts.has(asciiFact(text)) || isKnownAscii(out, text.within));
}

export function requireRegularCase(out: Emitter, text: Text, form: Case): void {
  if (isKnownAscii(out, text)) return;
  for (let whole: Text | undefined = text; whole?.buffer === text.buffer; whole = whole.within)
    if (out.state.facts.has(caseFact(whole, form))) return;
  if (!out.state.fallback) throw new GiveUp("changes case where the text can no longer be checked");
  const [buffer, start, end] = rangeOf(out, text);
  out.guard(call(`${buffer}.changesCaseInPlace`, literal(form), start, end));
  out.state.facts.set(caseFact(text, form), true);
}

export function requireAscii(out: Emitter, text: Text): void {
  if (isKnownAscii(out, text)) return;
  if (!out.state.fallback) throw new GiveUp("needs ASCII text where that can no longer be checked");
  out.guard(callSupport(out, "isAsciiText", isAsciiText, ...rangeOf(out, text)));
  out.state.facts.set(asciiFact(text), true);
}

export function textLength(out: Emitter, text: Text): Code {
  return code("number", () => callSupport(out, "unitCount", unitCount, ...rangeOf(out, text)));
}

export function characterAt(out: Emitter, text: Text, position: Scalar): Text {
  const index = named(position, "at") as Scalar;
  const known = wholeNumber(index);
  if (index.kind === "constant" && !(known !== undefined && known >= 0)) throw new GiveUp("reads outside a string");
  const start = named(known === 0 ? text.start : arithmetic(out, "+", text.start, index), "start") as Scalar;
  const end = arithmetic(out, "+", start, constant(1));
  const isIndex = known === undefined ? `(${out.read(index)} >>> 0) === ${out.read(index)} && ` : "";
  out.guard(`${isIndex}${out.read(start)} < ${out.read(text.end)}`);
  requireAscii(out, known === undefined ? text : partOf(out, text, text.start, end));
  return partOf(out, text, start, end);
}

export function characterCodeAt(out: Emitter, text: Text, [position = constant(0)]: readonly Value[]): Code {
  const { buffer, start } = characterAt(out, text, expectType(out, position, "number"));
  return code("number", () => `${buffer}.bytes[${out.read(start)}]`);
}

export function sliceText(
  out: Emitter,
  text: Text,
  method: "slice" | "substring" | "charAt",
  args: readonly Value[],
): Text {
  const [from = constant(0)] = args;
  if (method === "charAt") {
    const index = wholeNumber(from) ?? -1;
    if (index < 0) throw new GiveUp("is given a position that is not known in advance");
    return sliceText(out, text, "slice", [from, constant(index + 1)]);
  }
  const [start, end] = [
    byteOffset(out, text, from, method),
    args.length < 2 ? text.end : byteOffset(out, text, args[1], method),
  ];
  if (start === text.start || end === text.end) return partOf(out, text, start, end);
  const extreme = (name: string): Code => code("number", () => call(`Math.${name}`, out.read(start), out.read(end)));
  return partOf(out, text, method === "substring" ? extreme("min") : start, extreme("max"));
}

/** The byte that a position given to `slice`, `substring` or `indexOf` stands for. Only `slice` counts from the end. */
export function byteOffset(out: Emitter, text: Text, position: Value, method: string): Scalar {
  const known = wholeNumber(position);
  if (known !== undefined && (known === 0 || (known < 0 && method !== "slice"))) return text.start;
  const byte = position.kind === "code" ? byteOfPlace(out, text, position.place) : undefined;
  if (byte) return byte;
  if (known !== undefined && known > 0) {
    const offset = code("number", () => `Math.min(${out.read(text.start)} + ${known}, ${out.read(text.end)})`, "cut");
    requireAscii(out, partOf(out, text, text.start, offset));
    return offset;
  }
  const index = expectType(out, position, "number");
  requireAscii(out, text);
  const read = (): string => (method === "slice" ? out.read(index) : call("Math.max", out.read(index), "0"));
  return code(
    "number",
    () => callSupport(out, "sliceOffset", sliceOffset, out.read(text.start), out.read(text.end), read()),
    "cut",
  );
}

export function trimText(out: Emitter, text: Text, method: "trim" | "trimStart" | "trimEnd"): Text {
  const start =
    method === "trimEnd"
      ? text.start
      : code("number", () => callSupport(out, "trimmedStart", trimmedStart, ...rangeOf(out, text)), "start");
  const end =
    method === "trimStart"
      ? text.end
      : code("number", () => callSupport(out, "trimmedEnd", trimmedEnd, ...rangeOf(out, { ...text, start })));
  return partOf(out, text, start, end);
}

/** The whole batch changes case at once, the first time that a row asks. */
export function changeCase(out: Emitter, text: Text, method: "toLowerCase" | "toUpperCase"): Text {
  const form = method === "toLowerCase" ? "lowerCase" : "upperCase";
  requireRegularCase(out, text, form);
  const buffer = out.declare("unknown", `${text.buffer}.${form}()`, form).source;
  const isLetter = (byte: number): boolean => /[a-z]/i.test(String.fromCharCode(byte));
  const marksFor: Text["marksFor"] = (delimiter) => (isLetter(delimiter) ? undefined : text.marksFor?.(delimiter));
  out.note("case is changed on bytes");
  return { ...out.text(buffer, text.start, text.end), within: text, marksFor };
}
