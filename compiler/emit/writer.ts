// Builds a half from generated text and pieces of the module's JavaScript, each piece keeping its place in the map.
import { decode, encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { ts } from "ts-morph";

export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

export interface Emitted {
  readonly code: string;
  readonly map: SourceMap;
}

/** Puts text around a range, or, with `replace`, puts `before` in its place. Ranges nest and do not cross. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly before: string;
  readonly after?: string;
  readonly replace?: boolean;
}

interface Mark {
  readonly offset: number;
  readonly line: number;
  readonly column: number;
}

export function around(node: ts.Node, before: string, after: string): Edit {
  return { start: node.getStart(), end: node.end, before, after };
}

export function insertion(position: number, text: string): Edit {
  return { start: position, end: position, before: text };
}

export function replacement(start: number, end: number, text: string): Edit {
  return { start, end, before: text, replace: true };
}

/** A module's JavaScript, with where each token of it stands in the user's source. */
export class MappedText {
  readonly text: string;
  readonly #marks: Mark[];

  constructor(
    file: ts.SourceFile,
    mappings: string,
    readonly original: ts.SourceFile,
  ) {
    this.text = file.text;
    const lineStarts = file.getLineStarts();
    this.#marks = decode(mappings).flatMap((segments, index) =>
      segments.map(([column, , line = 0, originalColumn = 0]) => ({
        offset: lineStarts[index] + column,
        line,
        column: originalColumn,
      })),
    );
  }

  originalOffset(offset: number): number | undefined {
    const mark = this.marksIn(offset, offset + 1).at(-1);
    return mark && this.original.getLineStarts()[mark.line] + mark.column;
  }

  marksIn(start: number, end: number): Mark[] {
    return this.#marks.slice(this.#firstFrom(start), this.#firstFrom(end));
  }

  #firstFrom(offset: number): number {
    let low = 0;
    for (let high = this.#marks.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.#marks[middle].offset < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

export class CodeWriter {
  #code = "";
  #column = 0;
  readonly #lines: SourceMapSegment[][] = [[]];

  constructor(private readonly source: MappedText) {}

  write(text: string): void {
    this.#code += text;
    const lines = text.split(/\r\n|[\n\r\u2028\u2029]/);
    for (let count = 1; count < lines.length; count++) this.#lines.push([]);
    this.#column = (lines.length > 1 ? 0 : this.#column) + lines[lines.length - 1].length;
  }

  /** Copies a range, with those of `edits` that lie in it. Of two edits of one range, the earlier is the outer. */
  copy(start: number, end: number, edits: readonly Edit[]): void {
    // An insertion comes before all that starts where it stands.
    const reach = (edit: Edit): number =>
      edit.start === edit.end ? end + 1 : edit.replace ? edit.end - 0.5 : edit.end;
    const ordered = edits
      .filter((edit) => edit.start >= start && edit.end <= end)
      .sort((a, b) => a.start - b.start || reach(b) - reach(a));
    const open: Edit[] = [];
    let position = start;
    const advanceTo = (target: number): void => {
      for (let edit = open.at(-1); edit && edit.end <= target; edit = open.at(-1)) {
        this.#copyText(position, (position = edit.end));
        this.write(open.pop()!.after ?? "");
      }
      this.#copyText(position, (position = target));
    };
    for (const edit of ordered) {
      advanceTo(edit.start);
      for (const mark of this.source.marksIn(edit.start, edit.start + 1).slice(-1)) this.#mark(mark);
      this.write(edit.before);
      if (edit.replace) position = edit.end;
      else open.push(edit);
    }
    advanceTo(end);
  }

  finish(): Emitted {
    const { fileName, text } = this.source.original;
    const map: SourceMap = {
      version: 3,
      sources: [fileName],
      sourcesContent: [text],
      names: [],
      mappings: encode(this.#lines),
    };
    return { code: this.#code, map };
  }

  #copyText(start: number, end: number): void {
    let position = start;
    for (const mark of this.source.marksIn(start, end)) {
      this.write(this.source.text.slice(position, (position = mark.offset)));
      this.#mark(mark);
    }
    this.write(this.source.text.slice(position, end));
  }

  #mark({ line, column }: Mark): void {
    this.#lines[this.#lines.length - 1].push([this.#column, 0, line, column]);
  }
}
