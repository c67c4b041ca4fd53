// Looking for a constant in a text. In valid UTF-8 the bytes of a string match only where the string does.
import { GiveUp, type Emitter } from "../emitter.js";
import { callSupport, rangeOf } from "../materialise.js";
import { findBytes, findLastBytes } from "../support/compare-text.js";
import { unitCount } from "../support/measure-text.js";
import { code, constant, type Code, type Place, type Scalar, type Text, type Value } from "../values.js";
import { bytesMatch } from "./compare.js";
import { arithmetic } from "./operators.js";
import { byteOffset } from "./text-slice.js";

type Search = "indexOf" | "lastIndexOf" | "includes" | "startsWith" | "endsWith";

export function needleOf(value: Value | undefined): Buffer {
  const string = value?.kind === "constant" ? value.value : undefined;
  if (typeof string !== "string" || string === "" || !string.isWellFormed())
    throw new GiveUp("is given a string that is not known in advance");
  return Buffer.from(string);
}

export function searchText(out: Emitter, text: Text, method: Search, args: readonly Value[]): Scalar {
  const needle = needleOf(args[0]);
  if (args.length > (method === "indexOf" ? 2 : 1)) throw new GiveUp("is given a position");
  out.note("strings are searched as bytes");
  if (method === "startsWith" || method === "endsWith") {
    return code("boolean", () => {
      const [buffer, start, end] = rangeOf(out, text);
      const at = method === "startsWith" ? start : `${end} - ${needle.length}`;
      return `(${[`${end} - ${start} >= ${needle.length}`, ...bytesMatch(buffer, at, needle)].join(" && ")})`;
    });
  }
  const match = findMatch(out, text, method, needle, args[1]);
  if (method === "includes") return code("boolean", () => `(${out.read(match)} >= 0)`);
  const before = (): string => callSupport(out, "unitCount", unitCount, ...rangeOf(out, { ...text, end: match }));
  const width = needle.every((byte) => byte < 0x80) ? needle.length : 0;
  return {
    ...code("number", () => `(${out.read(match)} < 0 ? -1 : ${before()})`),
    place: { text, match, offset: 0, width },
  };
}

function findMatch(out: Emitter, text: Text, method: Search, needle: Buffer, from: Value | undefined): Code {
  const marks = needle.length === 1 && method !== "includes" && !from ? text.marksFor?.(needle[0]) : undefined;
  if (marks) {
    const { first, last } = marks;
    const which = method === "indexOf" ? `${first} + 1` : `${last} - 1`;
    return code("number", () => `(${last} - ${first} > 1 ? ${marks.marks}[${which}] : -1)`, "match");
  }
  const start = from ? byteOffset(out, text, from, method) : text.start;
  const [name, find] = method === "lastIndexOf" ? ["findLastBytes", findLastBytes] : ["findBytes", findBytes];
  return code(
    "number",
    () => callSupport(out, name, find, ...rangeOf(out, { ...text, start }), out.import(needle, "needle")),
    "match",
  );
}

/** Within an ASCII match, a step is one byte as well as one character. */
export function movePlace(place: Place, by: number): Place | undefined {
  const offset = place.offset + by;
  return offset >= 0 && offset <= place.width ? { ...place, offset } : undefined;
}

/** A text in which nothing was found is left to the general path. */
export function byteOfPlace(out: Emitter, text: Text, place: Place | undefined): Scalar | undefined {
  if (place?.text.id !== text.id) return undefined;
  out.guardOnce(`${out.read(place.match)} >= 0`);
  return place.offset === 0 ? place.match : arithmetic(out, "+", place.match, constant(place.offset));
}
