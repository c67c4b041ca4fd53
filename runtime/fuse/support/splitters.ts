// Finds the parts that `split` or `match` would give, as a start and an end for each.
import type { CharacterClass } from "./character-class.js";
import { findBytes } from "./compare-text.js";
import { withRoom } from "./line-index.js";
import { codePointAt, sequenceLength } from "./measure-text.js";
import type { Utf8Buffer } from "./utf8-buffer.js";

export interface Splitter {
  readonly bounds: Int32Array;
  /** Returns the number of parts. */
  split(text: Utf8Buffer, start: number, end: number): number;
}

const FIRST_ROOM = 64;

export class ByteSplitter implements Splitter {
  bounds: Int32Array = new Int32Array(FIRST_ROOM);
  private readonly separator: number;

  constructor(separator: number) {
    this.separator = separator;
  }

  /** Stores every position, and moves on only after a separator, so that nothing branches on the data. */
  split({ bytes }: Utf8Buffer, start: number, end: number): number {
    if (2 * (end - start + 1) > this.bounds.length) this.bounds = new Int32Array(4 * (end - start + 1));
    const { bounds, separator } = this;
    let last = 1;
    bounds[0] = start;
    for (let at = start; at < end; at++) {
      bounds[last] = at;
      bounds[last + 1] = at + 1;
      last += (((bytes[at] ^ separator) - 1) >>> 31) << 1;
    }
    bounds[last] = end;
    return (last + 1) >> 1;
  }
}

export class LiteralSplitter implements Splitter {
  bounds: Int32Array = new Int32Array(FIRST_ROOM);
  private readonly separator: Uint8Array;

  constructor(separator: Uint8Array) {
    this.separator = separator;
  }

  split(text: Utf8Buffer, start: number, end: number): number {
    for (let at = start, count = 0; ;) {
      const found = findBytes(text, at, end, this.separator);
      if (count === this.bounds.length) this.bounds = withRoom(this.bounds, count + 2);
      this.bounds[count++] = at;
      this.bounds[count++] = found < 0 ? end : found;
      if (found < 0) return count >> 1;
      at = found + this.separator.length;
    }
  }
}

/** The first character from `start` on that is a member, if `wanted` is 1, or that is none, if it is 0. Else `end`. */
function find(bytes: Uint8Array, start: number, end: number, members: CharacterClass, wanted: number): number {
  const { ascii } = members;
  let at = start;
  while (at < end) {
    const byte = bytes[at];
    if (byte < 0x80) {
      if (ascii[byte] === wanted) break;
      at++;
    } else {
      if (Number(members.has(codePointAt(bytes, at))) === wanted) break;
      at += sequenceLength(byte);
    }
  }
  return at;
}

export class ClassSplitter implements Splitter {
  bounds: Int32Array = new Int32Array(FIRST_ROOM);
  private readonly separators: CharacterClass;

  constructor(separators: CharacterClass) {
    this.separators = separators;
  }

  split({ bytes }: Utf8Buffer, start: number, end: number): number {
    const { separators } = this;
    for (let at = start, count = 0; ;) {
      const found = find(bytes, at, end, separators, 1);
      if (count === this.bounds.length) this.bounds = withRoom(this.bounds, count + 2);
      this.bounds[count++] = at;
      this.bounds[count++] = found;
      if (found === end) return count >> 1;
      at = found + sequenceLength(bytes[found]);
      if (separators.repeats) at = find(bytes, at, end, separators, 0);
    }
  }
}

export class RunFinder implements Splitter {
  bounds: Int32Array = new Int32Array(FIRST_ROOM);
  private readonly members: CharacterClass;

  constructor(members: CharacterClass) {
    this.members = members;
  }

  split({ bytes }: Utf8Buffer, start: number, end: number): number {
    const { members } = this;
    let count = 0;
    for (let at = find(bytes, start, end, members, 1); at < end; at = find(bytes, at, end, members, 1)) {
      if (count === this.bounds.length) this.bounds = withRoom(this.bounds, count + 2);
      this.bounds[count++] = at;
      this.bounds[count++] = at = find(bytes, at, end, members, 0);
    }
    return count >> 1;
  }
}
