// Calls that only add to a counter, such as an accumulator. The row can still start again after one.
import { call } from "../code/syntax.js";
import type { Emitter } from "../emitter.js";
import type { Counting } from "../support/counter.js";
import { UNDEFINED, type Code, type Value } from "../values.js";
import { expectType } from "./convert.js";
import { confirm } from "./outside.js";

export function callCounting(
  out: Emitter,
  callee: Code,
  { counter, takes, gives }: Counting,
  [amount = UNDEFINED]: readonly Value[],
): Value {
  const fn = out.import(confirm(out, callee), "count");
  const operands = takes === "nothing" ? [] : [out.read(expectType(out, amount, "number"))];
  if (takes === "integer" && !/^\d+$/.test(operands[0])) out.guard(call("Number.isInteger", operands[0]));
  out.rewindOnRestart(out.import(counter, "counter"));
  if (gives === "number") return out.declare("number", call(fn, ...operands), "position");
  out.line(`${call(fn, ...operands)};`);
  return UNDEFINED;
}
