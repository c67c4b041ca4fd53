// Where the cells of a CSV batch are. The scan for lines marks every delimiter; those inside quotes are then dropped.
import type { Layout } from "../../io/csv/layout.js";
import { parseRecord, QUOTE, skipSpaces, SPACE } from "../../io/csv/syntax.js";
import { CR, LF } from "../../io/text/line-ends.js";
import { LineIndex, withRoom } from "./line-index.js";

/**
 * A record is plain if it is one line, and each of its cells is bare, or simply stands between two quotes. It has a mark
 * after each cell. Any other record has a mark at its end, and a number of marks that is not the layout's width.
 */
export class CellIndex {
  /** -1, then the marks of each record. */
  marks: Int32Array = Int32Array.of(-1);
  /** For each record, which mark ends it. */
  recordEnds: Int32Array = new Int32Array(0);
  private readonly lines = new LineIndex();
  private keptMarks: Int32Array = Int32Array.of(-1);
  private keptEnds: Int32Array = new Int32Array(0);

  /** Returns the number of records. */
  scan(bytes: Buffer, layout: Layout): number {
    const { lines } = this;
    if (layout.delimiter.length > 1 || hasLoneCr(bytes)) return this.rewrite(bytes, layout, 0);
    lines.delimiter = layout.delimiter[0];
    const lineCount = lines.scan(bytes);
    if (bytes.includes(QUOTE)) return this.rewrite(bytes, layout, lineCount);
    this.marks = lines.marks;
    this.recordEnds = lines.lineEnds;
    return lineCount;
  }

  /** Whether a plain record has more than blanks in it. */
  isFilled(bytes: Buffer, first: number, last: number): boolean {
    for (let mark = first; mark < last; mark++) {
      const start = this.marks[mark] + 1;
      const quotes = bytes[start] === QUOTE ? 1 : 0;
      if (start + quotes < this.marks[mark + 1] && bytes[start + quotes] > SPACE && bytes[start + quotes] !== QUOTE)
        return true;
    }
    return false;
  }

  /** Goes through the lines that were scanned; with none, it takes no record to be plain. */
  private rewrite(bytes: Buffer, { delimiter, width }: Layout, lineCount: number): number {
    const { marks, lineEnds } = this.lines;
    let count = 0;
    let kept = 0;
    for (let start = 0, line = 0; start < bytes.length; start = this.keptMarks[kept] + 1) {
      while (line < lineCount && marks[lineEnds[line]] < start) line++;
      const first = line > 0 ? lineEnds[line - 1] : 0;
      const last = line < lineCount ? lineEnds[line] : first;
      this.keptMarks = withRoom(this.keptMarks, kept + last - first + 3);
      this.keptEnds = withRoom(this.keptEnds, count + 1);
      const cells = keepCellEnds(bytes, marks, first, last, this.keptMarks, kept + 1);
      if (cells > 0) kept += cells;
      else {
        const end = parseRecord(bytes, start, delimiter).end - 1;
        this.keptMarks[++kept] = end;
        if (width === 1) this.keptMarks[++kept] = end;
      }
      this.keptEnds[count++] = kept;
    }
    this.marks = this.keptMarks;
    this.recordEnds = this.keptEnds;
    return count;
  }
}

/** Copies those of a line's marks that end a cell, and returns how many; or 0, if the line is not a plain record. */
function keepCellEnds(
  bytes: Buffer,
  marks: Int32Array,
  first: number,
  last: number,
  kept: Int32Array,
  to: number,
): number {
  let count = 0;
  for (let mark = first; mark < last;) {
    const start = marks[mark++] + 1;
    const byte = bytes[start];
    if (byte === QUOTE) {
      const lineEnd = marks[last];
      let closing = start + 1;
      while (closing < lineEnd && bytes[closing] !== QUOTE) closing++;
      if (closing === lineEnd) return 0;
      while (marks[mark] < closing) mark++;
      if (marks[mark] !== closing + 1 && bytes[closing + 1] !== CR) return 0;
    } else if (byte === SPACE && bytes[skipSpaces(bytes, start)] === QUOTE) return 0;
    kept[to + count++] = marks[mark];
  }
  return count;
}

function hasLoneCr(bytes: Buffer): boolean {
  for (let at = bytes.indexOf(CR); at >= 0; at = bytes.indexOf(CR, at + 2)) if (bytes[at + 1] !== LF) return true;
  return false;
}
