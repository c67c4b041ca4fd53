// Removes `split` and `match`: the parts become ranges of the same bytes, and no array is made.
import { bare, call } from "../code/syntax.js";
import { GiveUp, type Emitter } from "../emitter.js";
import { rangeOf } from "../materialise.js";
import { parseCharacterClass } from "../support/character-class.js";
import { ByteSplitter, ClassSplitter, LiteralSplitter, RunFinder, type Splitter } from "../support/splitters.js";
import { code, constant, wholeNumber, type Scalar, type Sequence, type Text, type Value } from "../values.js";
import type { Arrive } from "./frame.js";
import { reserveLengthGuard } from "./sequences.js";
import { needleOf } from "./text-search.js";
import { partOf, requireAscii } from "./text-slice.js";

export function splitText(out: Emitter, text: Text, [separator, limit]: readonly Value[]): Value {
  const most = limit === undefined ? Infinity : wholeNumber(limit);
  if (most === undefined || most < 1 || (most >= 2 ** 32 && limit))
    throw new GiveUp("is given a limit that is not known in advance");
  const fields =
    separator?.kind === "regex"
      ? splitByClass(out, text, separator.value)
      : splitByLiteral(out, text, needleOf(separator));
  const count = limit
    ? code("number", () => call("Math.min", out.read(fields.count), String(most)), "count")
    : fields.count;
  reserveLengthGuard(out, count, 1);
  out.note("`split` is removed");
  return out.create({ ...fields, count });
}

function splitByLiteral(out: Emitter, text: Text, needle: Buffer): Sequence {
  const found = needle.length === 1 ? text.marksFor?.(needle[0]) : undefined;
  if (!found)
    return partsFrom(out, text, needle.length === 1 ? new ByteSplitter(needle[0]) : new LiteralSplitter(needle));
  const { marks, first, last } = found;
  const mark = (position: Scalar, plus: number): string => {
    const known = wholeNumber(position);
    const offset = known === undefined ? `${out.read(position)}${plus ? " + 1" : ""}` : known + plus;
    return `${marks}[${first}${offset === 0 ? "" : ` + ${offset}`}]`;
  };
  return textSequence(
    out,
    text,
    code("number", () => `(${last} - ${first})`, "fieldCount"),
    (position) => [`(${mark(position, 0)} + 1)`, mark(position, 1)],
  );
}

function splitByClass(out: Emitter, text: Text, pattern: RegExp): Sequence {
  const separators = parseCharacterClass(pattern);
  if (!separators) throw new GiveUp("is given a regular expression that is more than one class of characters");
  // Each half of a surrogate pair would be a separator of its own.
  if (!separators.repeats && separators.splitsPairs) requireAscii(out, text);
  return partsFrom(out, text, new ClassSplitter(separators));
}

/** For `match(/[a-z]+/g)` and the like. What it returns writes the call. */
export function matchText(
  out: Emitter,
  text: Text,
  pattern: Value,
): ((arrive: Arrive, orEmpty: boolean) => void) | undefined {
  if (pattern.kind !== "regex" || !pattern.value.global) return undefined;
  // A whole run of word characters has a boundary at each end anyway.
  const { source, flags } = pattern.value;
  const letters = parseCharacterClass(source === "\\b\\w+\\b" ? new RegExp("\\w+", flags) : pattern.value);
  if (!letters?.repeats) return undefined;
  return (arrive, orEmpty) => {
    out.note("`match` is removed");
    const runs = partsFrom(out, text, new RunFinder(letters));
    if (orEmpty) arrive(out.create(runs));
    else
      out.branch(
        `${out.read(runs.count)} === 0`,
        () => arrive(constant(null)),
        () => arrive(out.create(runs)),
      );
  };
}

/** The splitter keeps the bounds until this place in the code is reached again. */
function partsFrom(out: Emitter, text: Text, splitter: Splitter): Sequence {
  const name = out.import(splitter, "splitter");
  const count = out.declare("number", call(`${name}.split`, ...rangeOf(out, text)), "partCount");
  const bounds = out.declare("unknown", `${name}.bounds`, "bounds").source;
  return textSequence(out, text, count, (position) => {
    const known = wholeNumber(position);
    const at = known === undefined ? `2 * ${out.read(position)}` : undefined;
    return at
      ? [`${bounds}[${bare(at)}]`, `${bounds}[${at} + 1]`]
      : [`${bounds}[${2 * known!}]`, `${bounds}[${2 * known! + 1}]`];
  });
}

function textSequence(
  out: Emitter,
  text: Text,
  count: Scalar,
  boundsAt: (position: Scalar) => [start: string, end: string],
): Sequence {
  // The same field read twice is the same text, so what is computed from it is computed once.
  const fields = new Map<number | Scalar, Text>();
  const element = (position: Scalar): Text => {
    const key = wholeNumber(position) ?? position;
    const [start, end] = [0, 1].map((side) => code("number", () => boundsAt(position)[side]));
    if (!fields.has(key)) fields.set(key, partOf(out, text, start, end));
    return fields.get(key)!;
  };
  return { kind: "sequence", count, element, filtered: false, holdsObjects: false, text };
}
