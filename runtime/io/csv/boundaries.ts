// Finds where records start without parsing all that comes before, and without guessing.
//
// Under the grammar of syntax.ts, a run of quotes of even length never changes whether we are inside a quoted cell. An
// odd run where a cell could start flips that: it opens a cell, or closes one. Any other odd run leaves us outside: it
// closes a cell, or is part of an unquoted one. So we walk back, counting flips, to a run of that last kind, which is
// usually the nearest closing quote. A long stretch with no quotes is outside too, as no valid record could span it.
import type { InputFile } from "../file-system.js";
import { CR, endOfLastLine, LF } from "../text/line-ends.js";
import { QUOTE, SPACE } from "./syntax.js";

/** The limit on a record that spans lines, which bounds the walk. The reader fails at a longer one. */
export const MAX_SPANNING_BYTES = 8 * 2 ** 20;
const WINDOW_BYTES = 256 * 2 ** 10;

/** Bytes that are read backwards, as far as `floor`, where a record starts. */
interface Text {
  readonly floor: number;
  byteAt(position: number): number;
  /** The last quote before a position, or -1. It may give up after MAX_SPANNING_BYTES. */
  lastQuote(before: number): number;
}

/** Where the last whole record ends, or 0, in bytes that start with a record. */
export function endOfLastRecord(bytes: Buffer, delimiter: Buffer): number {
  const text: Text = {
    floor: 0,
    byteAt: (position) => bytes[position],
    lastQuote: (before) => (before > 0 ? bytes.lastIndexOf(QUOTE, before - 1) : -1),
  };
  const lineEnd = endOfLastLine(bytes);
  // A record past the limit is handed over as it is, for the reader to refuse.
  return recordStart(text, lineEnd, delimiter) || (lineEnd > MAX_SPANNING_BYTES ? lineEnd : 0);
}

/** The start of the record that the line at `lineStart` belongs to. The file's first record is at `floor`. */
export function recordStartInFile(file: InputFile, floor: number, lineStart: number, delimiter: Buffer): number {
  const buffer = Buffer.allocUnsafeSlow(WINDOW_BYTES);
  let start = 0;
  let end = 0;
  const show = (position: number): void => {
    if (position >= start && position < end) return;
    end = position + 1;
    start = Math.max(floor, end - WINDOW_BYTES);
    file.read(buffer.subarray(0, end - start), start);
  };
  const text: Text = {
    floor,
    byteAt(position) {
      show(position);
      return buffer[position - start];
    },
    lastQuote(before) {
      for (let next = before; next > floor && before - next <= MAX_SPANNING_BYTES; next = start) {
        show(next - 1);
        const found = buffer.lastIndexOf(QUOTE, next - 1 - start);
        if (found >= 0) return start + found;
      }
      return -1;
    },
  };
  return recordStart(text, lineStart, delimiter);
}

function recordStart(text: Text, lineStart: number, delimiter: Buffer): number {
  let position = lineStart;
  for (let quote; (quote = openQuoteAt(text, position, delimiter)) >= 0;) {
    for (position = quote; !startsLine(text, position);) position--;
  }
  return position;
}

/** The quote that opened the cell in which `position` lies; or -1, if it lies in no quoted cell. */
function openQuoteAt(text: Text, position: number, delimiter: Buffer): number {
  let nearestFlip = -1;
  let isInside = false;
  for (let last = text.lastQuote(position); last >= 0;) {
    let first = last;
    while (first > text.floor && text.byteAt(first - 1) === QUOTE) first--;
    if ((last - first) % 2 === 0) {
      if (!couldStartCell(text, first, delimiter)) break;
      if (nearestFlip < 0) nearestFlip = first;
      isInside = !isInside;
    }
    last = text.lastQuote(first);
  }
  return isInside ? nearestFlip : -1;
}

function couldStartCell(text: Text, quote: number, delimiter: Buffer): boolean {
  for (let position = quote; !startsLine(text, position); position--) {
    const start = position - delimiter.length;
    if (start >= text.floor && delimiter.every((byte, index) => text.byteAt(start + index) === byte)) break;
    if (text.byteAt(position - 1) !== SPACE || delimiter[0] === SPACE) return false;
  }
  return true;
}

function startsLine(text: Text, position: number): boolean {
  return position === text.floor || text.byteAt(position - 1) === LF || text.byteAt(position - 1) === CR;
}
