// Lines of JSON that one program wrote are mostly spelled alike: the same names in the same order, with the same
// spacing. A layout is that spelling, learned from a few lines. Matching a line against it checks the line as fully as
// JSON.parse would, and finds its values, without making any.
import { viewOf } from "../../columns/builders.js";
import {
  COMMA,
  OPEN_OBJECT,
  skipName,
  skipNumber,
  skipPlainString,
  skipSpace,
  skipString,
  skipValue,
} from "./json-scan.js";
import type { Utf8Buffer } from "./utf8-buffer.js";

const SAMPLE_LINES = 32;
const MAX_LEAVES = 128;
const [STRING, NUMBER, ANY] = [0, 1, 2];

export type JsonForm = { readonly kind: "string" | "number" | "any" } | JsonObjectForm;

interface JsonObjectForm {
  readonly kind: "object";
  readonly names: readonly string[];
  readonly items: readonly JsonForm[];
  /** The text before each value, and after the last. */
  readonly glue: readonly string[];
}

/** The form of a value that is known to be valid. */
function formOf(bytes: Buffer, start: number, end: number): JsonForm {
  if (skipPlainString(bytes, start, end) === end) return { kind: "string" };
  if (skipNumber(bytes, start, end) === end) return { kind: "number" };
  if (bytes[start] !== OPEN_OBJECT) return { kind: "any" };
  const form = { kind: "object" as const, names: [] as string[], items: [] as JsonForm[], glue: [] as string[] };
  let glueStart = start;
  for (let at = skipSpace(bytes, start + 1, end); at < end - 1;) {
    const name = JSON.parse(bytes.toString("utf8", at, skipString(bytes, at, end))) as string;
    // An object would keep one of two such names, move one that is a number, and make no property of the last.
    if (form.names.includes(name) || /^\d+$/.test(name) || name === "__proto__" || form.names.length === MAX_LEAVES)
      return { kind: "any" };
    const value = skipName(bytes, at, end);
    form.names.push(name);
    form.glue.push(bytes.toString("utf8", glueStart, value));
    glueStart = skipValue(bytes, value, end);
    form.items.push(formOf(bytes, value, glueStart));
    at = skipSpace(bytes, glueStart, end);
    if (bytes[at] === COMMA) at = skipSpace(bytes, at + 1, end);
  }
  form.glue.push(bytes.toString("utf8", glueStart, end));
  return form;
}

function spelling(form: JsonForm): string {
  return form.kind === "object" ? JSON.stringify(form.glue) : form.kind;
}

function merge(a: JsonForm, b: JsonForm): JsonForm {
  if (spelling(a) !== spelling(b)) return { kind: "any" };
  return a.kind === "object" && b.kind === "object"
    ? { ...a, items: a.items.map((item, index) => merge(item, b.items[index])) }
    : a;
}

/** The form that most of the first lines share, if they are objects and there is one. */
export function learnForm(lines: Buffer): JsonForm | undefined {
  const alike = new Map<string, JsonForm[]>();
  let count = 0;
  for (
    let start = 0, end = lines.indexOf("\n");
    end >= 0 && count < SAMPLE_LINES;
    start = end + 1, end = lines.indexOf("\n", start)
  ) {
    count++;
    const form = skipValue(lines, start, end) === end ? formOf(lines, start, end) : undefined;
    if (form?.kind === "object") alike.set(spelling(form), [...(alike.get(spelling(form)) ?? []), form]);
  }
  const form = [...alike.values()].find((forms) => 2 * forms.length > count)?.reduce(merge);
  return form && leafCount(form) <= MAX_LEAVES ? form : undefined;
}

function leafCount(form: JsonForm): number {
  return form.kind === "object" ? form.items.reduce((count, item) => count + leafCount(item), 0) : 1;
}

export class JsonLayout {
  /** After a match: the start and end of each value that is not an object, depth first. */
  readonly bounds: Int32Array;
  private readonly kinds: Uint8Array;
  /** All the text between those values, and where each stretch of it ends. */
  private readonly glue: DataView;
  private readonly glueEnds: Int32Array;

  constructor(form: JsonForm) {
    const kinds: number[] = [];
    const glue = [""];
    const flatten = (part: JsonForm): void => {
      if (part.kind !== "object") {
        kinds.push({ string: STRING, number: NUMBER, any: ANY }[part.kind]);
        glue.push("");
        return;
      }
      part.glue.forEach((text, index) => {
        glue[glue.length - 1] += text;
        if (index < part.items.length) flatten(part.items[index]);
      });
    };
    flatten(form);
    let length = 0;
    this.kinds = Uint8Array.from(kinds);
    this.bounds = new Int32Array(2 * kinds.length);
    this.glue = viewOf(Buffer.from(glue.join("")));
    this.glueEnds = Int32Array.from(glue, (text) => (length += Buffer.byteLength(text)));
  }

  matches({ bytes, view }: Utf8Buffer, start: number, end: number): boolean {
    const { kinds, bounds, glue, glueEnds } = this;
    for (let leaf = 0, at = start, from = 0; ; leaf++) {
      const to = glueEnds[leaf];
      if (at + to - from > end) return false;
      for (; from + 4 <= to; from += 4, at += 4)
        if (view.getInt32(at, true) !== glue.getInt32(from, true)) return false;
      for (; from < to; from++, at++) if (bytes[at] !== glue.getUint8(from)) return false;
      if (leaf === kinds.length) return at === end;
      bounds[2 * leaf] = at;
      if (kinds[leaf] === STRING) at = skipPlainString(bytes, at, end);
      else at = kinds[leaf] === NUMBER ? skipNumber(bytes, at, end) : skipValue(bytes, at, end);
      if (at < 0) return false;
      bounds[2 * leaf + 1] = at;
    }
  }
}
