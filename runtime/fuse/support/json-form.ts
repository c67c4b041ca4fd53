// Lines of JSON that one program wrote are mostly spelled alike: the same names in the same order, with the same
// spacing, though some may be left out. A form is that spelling, learned from the first lines.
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

const SAMPLE_LINES = 64;
const MAX_LEAVES = 128;

export type JsonForm = { readonly kind: "string" | "number" | "any" } | JsonObjectForm;

interface JsonObjectForm {
  readonly kind: "object";
  readonly members: readonly JsonMember[];
  /** The text after the last value. */
  readonly closing: string;
}

export interface JsonMember {
  readonly name: string;
  /** The text between the value before, or the start of the object, and this value. */
  readonly glue: string;
  readonly form: JsonForm;
  /** Then its form is not an object's. The first member never is. */
  readonly isOptional: boolean;
}

/** Lines that one form fits. */
interface Family {
  form: JsonForm;
  size: number;
}

const ANY: JsonForm = { kind: "any" };

/** The form of a value that is known to be valid. */
function formOf(bytes: Buffer, start: number, end: number): JsonForm {
  if (skipPlainString(bytes, start, end) === end) return { kind: "string" };
  if (skipNumber(bytes, start, end) === end) return { kind: "number" };
  if (bytes[start] !== OPEN_OBJECT) return ANY;
  const members: JsonMember[] = [];
  let glueStart = start;
  for (let at = skipSpace(bytes, start + 1, end); at < end - 1;) {
    const name = JSON.parse(bytes.toString("utf8", at, skipString(bytes, at, end))) as string;
    // An object would keep one of two such names, move one that is a number, and make no property of the last.
    if (has(members, name) || /^\d+$/.test(name) || name === "__proto__" || members.length === MAX_LEAVES) return ANY;
    const value = skipName(bytes, at, end);
    const glue = bytes.toString("utf8", glueStart, value);
    glueStart = skipValue(bytes, value, end);
    members.push({ name, glue, form: formOf(bytes, value, glueStart), isOptional: false });
    at = skipSpace(bytes, glueStart, end);
    if (bytes[at] === COMMA) at = skipSpace(bytes, at + 1, end);
  }
  return { kind: "object", members, closing: bytes.toString("utf8", glueStart, end) };
}

function has(members: readonly JsonMember[], name: string): boolean {
  return members.some((member) => member.name === name);
}

/** A form that both fit. */
function merge(a: JsonForm, b: JsonForm): JsonForm {
  if (a.kind !== "object" || b.kind !== "object") return a.kind === b.kind ? a : ANY;
  if (a.closing !== b.closing || a.members.at(0)?.glue !== b.members.at(0)?.glue) return ANY;
  const [left, right] = [[...a.members], [...b.members]];
  const members: JsonMember[] = [];
  while (left.length + right.length > 0) {
    if (left.at(0)?.glue === right.at(0)?.glue) {
      const [x, y] = [left.shift()!, right.shift()!];
      members.push({ ...x, form: merge(x.form, y.form), isOptional: x.isOptional || y.isOptional });
      continue;
    }
    const lone = left.length > 0 && !has(b.members, left[0].name) ? left.shift() : right.shift();
    if (!lone || (has(a.members, lone.name) && has(b.members, lone.name))) return ANY;
    // Where it is left out, such a name would read what objects inherit.
    if (lone.name in Object.prototype) return ANY;
    members.push({ ...lone, form: lone.form.kind === "object" ? ANY : lone.form, isOptional: true });
  }
  return { ...a, members };
}

/** The form that most of the first lines fit, if they are objects and there is one. */
export function learnForm(lines: Buffer): JsonForm | undefined {
  const families: Family[] = [];
  let count = 0;
  for (
    let start = 0, end = lines.indexOf("\n");
    end >= 0 && count < SAMPLE_LINES;
    start = end + 1, end = lines.indexOf("\n", start)
  ) {
    count++;
    const form = skipValue(lines, start, end) === end ? formOf(lines, start, end) : ANY;
    if (form.kind === "object") enrol(form, families);
  }
  const form = families.find(({ size }) => 2 * size > count)?.form;
  return form && leafCount(form) <= MAX_LEAVES ? form : undefined;
}

/** In the first family that it fits, or else in a new one. */
function enrol(form: JsonForm, families: Family[]): void {
  for (const family of families) {
    const merged = merge(family.form, form);
    if (merged.kind !== "object") continue;
    family.form = merged;
    family.size++;
    return;
  }
  families.push({ form, size: 1 });
}

function leafCount(form: JsonForm): number {
  return form.kind === "object" ? form.members.reduce((count, member) => count + leafCount(member.form), 0) : 1;
}
