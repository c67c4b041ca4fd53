// Removes JSON.parse where the lines are spelled alike: the result is an unmade object whose fields are ranges of bytes.
import { call } from "../code/syntax.js";
import type { Emitter } from "../emitter.js";
import { callSupport, rangeOf, real } from "../materialise.js";
import { decodeText } from "../support/decode-text.js";
import { learnForm, type JsonForm } from "../support/json-form.js";
import { JsonLayout } from "../support/json-layout.js";
import { tryParseJson } from "../support/parse-json.js";
import { parseNumber } from "../support/parse-number.js";
import { code, type Text, type Value } from "../values.js";
import { expectType, parseText } from "./convert.js";
import { nameText } from "./patterns.js";
import { partOf } from "./text-slice.js";

export function parseJson(out: Emitter, value: Value): Value {
  const form = value.kind === "text" && value.sample ? learnForm(value.sample) : undefined;
  if (form) return matchJson(out, value as Text, form);
  const parsed = out.declare(
    "unknown",
    callSupport(out, "tryParseJson", tryParseJson, out.read(expectType(out, value, "string"))),
    "parsed",
  );
  out.guard(`${parsed.source} !== undefined`);
  return parsed;
}

/** A line of another form is left to the general path. */
export function matchJson(out: Emitter, line: Text, form: JsonForm): Value {
  const layout = new JsonLayout(form);
  out.guard(call(`${out.import(layout, "layout")}.matches`, ...rangeOf(out, line)));
  out.note("JSON is checked in place, and only the fields that are used become values");
  const bounds = out.import(layout.bounds, "valueBounds");
  let leaf = 0;
  const build = (part: JsonForm, name: string, isPresent?: string): Value => {
    if (part.kind === "object") {
      const names = part.members.map((member) => member.name);
      const conditions: (string | undefined)[] = [];
      const items = part.members.map((member, index) => {
        conditions[index] = member.isOptional ? `${bounds}[${2 * leaf}] >= 0` : undefined;
        return build(member.form, member.name, conditions[index]);
      });
      const isSparse = conditions.some((condition) => condition !== undefined);
      return out.create(
        isSparse ? { kind: "sparse", names, items, conditions } : { kind: "record", names, items },
        name,
      );
    }
    const [start, end] = [`${bounds}[${2 * leaf}]`, `${bounds}[${2 * leaf++ + 1}]`];
    const [from, to] = part.kind === "string" ? [`(${start} + 1)`, `(${end} - 1)`] : [start, end];
    const text = nameText(
      partOf(
        out,
        line,
        code("number", () => from),
        code("number", () => to),
      ),
      name,
    ) as Text;
    if (isPresent !== undefined) return optionalValue(out, part, name, isPresent, `${line.buffer}, ${from}, ${to}`);
    if (part.kind === "any")
      return out.create({ kind: "deferred", make: () => call("JSON.parse", real(out, text)) }, name);
    return part.kind === "number" ? parseText(out, text, "parseNumber", parseNumber) : text;
  };
  return build(form, "record");
}

/** It is one expression, since its range means nothing where it is left out. */
function optionalValue(out: Emitter, { kind }: JsonForm, name: string, isPresent: string, range: string): Value {
  const read = (): string => {
    if (kind === "number") return callSupport(out, "parseNumber", parseNumber, range);
    const string = callSupport(out, "decodeText", decodeText, range);
    return kind === "string" ? string : call("JSON.parse", string);
  };
  const make = (): string => `(${isPresent} ? ${read()} : undefined)`;
  return kind === "any" ? out.create({ kind: "deferred", make }, name) : code("primitive", make, name);
}
