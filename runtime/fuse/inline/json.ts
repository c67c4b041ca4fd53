import type { Emitter } from "../emitter.js";
import { callSupport } from "../materialise.js";
import { tryParseJson } from "../support/parse-json.js";
import type { Value } from "../values.js";
import { expectType } from "./convert.js";

export function parseJson(out: Emitter, value: Value): Value {
  const parsed = out.declare(
    "unknown",
    callSupport(out, "tryParseJson", tryParseJson, out.read(expectType(out, value, "string"))),
    "parsed",
  );
  out.guard(`${parsed.source} !== undefined`);
  return parsed;
}
