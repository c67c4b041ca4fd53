// Finds a key in a table by the cheapest route that its form allows. Every route gives the same id.
import type { KeyTable } from "../../shuffle/key-table.js";
import { call } from "../code/syntax.js";
import type { Emitter } from "../emitter.js";
import { real } from "../materialise.js";
import { isAggregate, typeOf, type Value } from "../values.js";
import { bytesOf, leafShape } from "./layout.js";

const PUSH_METHODS: Readonly<Record<string, string>> = {
  number: "pushNumber",
  string: "pushString",
  boolean: "pushBoolean",
};

export interface KeyLookup {
  readonly id: string;
  /** How the key is found, if not in the general way. */
  readonly route?: string;
}

export function emitKeyId(out: Emitter, table: KeyTable, key: Value): KeyLookup {
  const keys = out.import(table, "keys");
  const find = (method: string, args: readonly string[], route?: string): KeyLookup => {
    return { id: out.declare("number", call(`${keys}.${method}`, ...args), "id").source, route };
  };
  const view = out.look(key);
  if (view.kind === "text" || view.kind === "rope")
    return find("idOfText", bytesOf(out, view), "hashed as bytes, with no string made");
  if (typeOf(view) === "number") return find("idOfNumber", [real(out, key)], "hashed as a number");
  if (!out.optimizing || !isAggregate(view) || !view.items.every((item) => leafShape(out.look(item)))) {
    return find("idOf", [real(out, key)]);
  }

  const layout = table.layout(view.kind === "tuple" ? view.items.length : view.names);
  out.line(`${keys}.beginKey(${out.import(layout, "keyLayout")});`);
  for (const field of layout.order.map((index) => view.items[index])) {
    if (field.kind === "text" || field.kind === "rope")
      out.line(`${call(`${keys}.pushText`, ...bytesOf(out, field))};`);
    else out.line(`${call(`${keys}.${PUSH_METHODS[typeOf(out.look(field))]}`, real(out, field))};`);
  }
  return find("endKey", [], "hashed field by field, with no key made");
}
