// JSON Lines.
import type { JsonBatch } from "../../task/types.js";
import { call } from "../code/syntax.js";
import { matchJson } from "../inline/json.js";
import { learnForm } from "../support/json-form.js";
import type { Consumer, Source } from "../types.js";
import { forEachLine } from "./text.js";

export function jsonSource({ bytes }: JsonBatch): Source {
  return {
    key: "json",
    emit(out, { fast, general }, meter) {
      const form = out.optimizing ? learnForm(bytes) : undefined;
      forEachLine(out, meter, (line, next) => {
        const parseInto = (rest: Consumer): void => {
          const value = out.declare("unknown", call("batch.parse", out.read(line.start), out.read(line.end)), "value");
          out.branch(`${value.source} === undefined`, next, () => rest(value, next));
        };
        if (!form) return parseInto(fast);
        out.speculate(
          () => fast(matchJson(out, line, form), next),
          () => parseInto(general),
        );
      });
    },
  };
}
