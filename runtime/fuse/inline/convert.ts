// JavaScript's conversions, applied only where they can neither throw nor run the user's code.
import { call } from "../code/syntax.js";
import { GiveUp, type Emitter } from "../emitter.js";
import { callSupport, materialise, rangeOf } from "../materialise.js";
import { parseNumber } from "../support/parse-number.js";
import {
  code,
  constant,
  typeOf,
  typeOfValue,
  type Code,
  type Scalar,
  type ScalarType,
  type Text,
  type Value,
} from "../values.js";
import { confirm } from "./outside.js";

/** The same value under a name of its own, which facts can be about. */
export function pin(out: Emitter, value: Code): Code & { readonly source: string } {
  const source =
    typeof value.source === "string" || value.name || value.hint
      ? out.read(value)
      : out.declare(value.type, out.read(value), "value").source;
  return { ...value, source };
}

function refine(out: Emitter, value: Code, type: ScalarType, test: (name: string) => string): Code {
  const pinned = pin(out, value);
  if ((out.look(pinned) as Code).type !== type) out.guard(test(pinned.source));
  out.state.facts.set(`typeof ${pinned.source}`, type);
  return { ...pinned, type };
}

/** The value, known from here on to be of this type. */
export function expectType(out: Emitter, value: Value, type: "number" | "string"): Scalar {
  const view = out.look(value);
  if (typeOf(view) === type) return view.kind === "code" ? view : materialise(out, value);
  const mayBe = view.kind === "code" && (view.type === "unknown" || view.type === "primitive");
  if (!mayBe || (view.seen && typeof view.seen.value !== type)) throw new GiveUp(`needs a ${type} where there is none`);
  return refine(out, view, type, (name) => `typeof ${name} === "${type}"`);
}

/** The value, known from here on to be a primitive. Of one that has not been seen, `likely` is the guess. */
export function expectPrimitive(out: Emitter, value: Value, likely?: ScalarType): Scalar {
  const view = out.look(value);
  if (typeOf(view) !== "unknown") return view.kind === "code" ? view : materialise(out, value);
  if (view.kind !== "code") throw new GiveUp("converts an object to a primitive");
  const guess = view.seen ? typeOfValue(view.seen.value) : likely;
  if (guess === "number" || guess === "string") return expectType(out, view, guess);
  if (view.seen) throw new GiveUp("converts an object to a primitive");
  return refine(out, view, "primitive", (name) => `typeof ${name} === "number" || typeof ${name} === "string"`);
}

/** A Date's time, if the value is a Date that the fuser knows of. */
export function timeOf(out: Emitter, value: Value): Scalar | undefined {
  const view = out.look(value);
  if (view.kind === "date") return view.time;
  const seen = view.kind === "code" ? view.seen?.value : undefined;
  if (view.kind !== "code" || !(seen instanceof Date) || Object.getPrototypeOf(seen) !== Date.prototype)
    return undefined;
  confirm(out, view);
  return out.declare("number", `${out.read(view)}.getTime()`, "time");
}

/** A number read from bytes, at most once on any path. */
export function parseText(out: Emitter, text: Text, name: string, parse: typeof parseNumber, ...more: string[]): Code {
  out.note("numbers are parsed from bytes");
  const expression = (): string => callSupport(out, name, parse, ...rangeOf(out, text), ...more);
  return { ...code("number", expression), key: `${name} ${text.id} ${more.join()}`, hint: text.name ?? "number" };
}

/** With `explicit`, as in `Number(x)` and `+x`, a value of unknown type is as likely a string as a number. */
export function toNumber(out: Emitter, value: Value, explicit: boolean = false): Scalar {
  if (value.kind === "text") return parseText(out, value, "parseNumber", parseNumber);
  const scalar = timeOf(out, value) ?? expectPrimitive(out, value, explicit ? undefined : "number");
  if (scalar.kind === "constant") return constant(Number(scalar.value));
  return scalar.type === "number" ? scalar : code("number", () => call("Number", out.read(scalar)));
}

export function toText(out: Emitter, value: Value): Value {
  if (typeOf(out.look(value)) === "string") return value;
  const scalar = expectPrimitive(out, value);
  return scalar.kind === "constant"
    ? constant(String(scalar.value))
    : code("string", () => call("String", out.read(scalar)));
}
