// Matching a line against a form checks it as fully as JSON.parse would, and finds its values, without making any.
import { viewOf } from "../../columns/builders.js";
import type { JsonForm } from "./json-form.js";
import { skipNumber, skipPlainString, skipValue } from "./json-scan.js";
import type { Utf8Buffer } from "./utf8-buffer.js";

const [STRING, NUMBER, ANY, NOTHING] = [0, 1, 2, 3];
const OPTIONAL = 4;

/** A line is matched in steps, each some fixed text and then a value. */
export class JsonLayout {
  /** After a match: the start and end of each value that is not an object, depth first. One left out starts at -1. */
  readonly bounds: Int32Array;
  private readonly kinds: Uint8Array;
  /** The text of all the steps, and where that of each ends. */
  private readonly glue: DataView;
  private readonly glueEnds: Int32Array;

  constructor(form: JsonForm) {
    const steps: { glue: string; kind: number }[] = [];
    let pending = "";
    const endStep = (kind: number): void => {
      if (pending !== "") steps.push({ glue: pending, kind });
      pending = "";
    };
    const flatten = (part: JsonForm, flags: number): void => {
      if (part.kind !== "object") return endStep({ string: STRING, number: NUMBER, any: ANY }[part.kind] | flags);
      for (const member of part.members) {
        if (member.isOptional) endStep(NOTHING);
        pending += member.glue;
        flatten(member.form, member.isOptional ? OPTIONAL : 0);
      }
      pending += part.closing;
    };
    flatten(form, 0);
    endStep(NOTHING);
    let length = 0;
    this.kinds = Uint8Array.from(steps, ({ kind }) => kind);
    this.bounds = new Int32Array(2 * steps.length);
    this.glue = viewOf(Buffer.from(steps.map(({ glue }) => glue).join("")));
    this.glueEnds = Int32Array.from(steps, ({ glue }) => (length += Buffer.byteLength(glue)));
  }

  matches(text: Utf8Buffer, start: number, end: number): boolean {
    const { kinds, bounds, glueEnds } = this;
    const { bytes } = text;
    let at = start;
    for (let step = 0, bound = 0, from = 0; step < kinds.length; from = glueEnds[step++]) {
      const kind = kinds[step] & ~OPTIONAL;
      const valueStart = at + glueEnds[step] - from;
      if (valueStart > end || !this.hasGlue(text, at, from, glueEnds[step])) {
        if (kind === kinds[step]) return false;
        bounds[bound] = -1;
        bound += 2;
        continue;
      }
      at = valueStart;
      if (kind === NOTHING) continue;
      if (kind === STRING) at = skipPlainString(bytes, at, end);
      else at = kind === NUMBER ? skipNumber(bytes, at, end) : skipValue(bytes, at, end);
      if (at < 0) return false;
      bounds[bound++] = valueStart;
      bounds[bound++] = at;
    }
    return at === end;
  }

  private hasGlue({ bytes, view }: Utf8Buffer, start: number, from: number, to: number): boolean {
    const { glue } = this;
    let at = start;
    let next = from;
    for (; next + 4 <= to; next += 4, at += 4) if (view.getInt32(at, true) !== glue.getInt32(next, true)) return false;
    for (; next < to; next++, at++) if (bytes[at] !== glue.getUint8(next)) return false;
    return true;
  }
}
