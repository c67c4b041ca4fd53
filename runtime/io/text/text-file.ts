// A file seen as UTF-8, whatever its encoding and compression.
import { chunksOf, fileSource, take, type ByteSource } from "../byte-source.js";
import type { InputFile } from "../file-system.js";
import { detectEncoding, HEAD_LENGTH, toUtf8, type Encoding } from "./encoding.js";
import { countLineEnds, nextLineStart } from "./line-ends.js";

/** Some whole lines of a file. */
export interface Section {
  readonly path: string;
  /** The text from its start, anew each time. */
  open(): ByteSource;
  /** The number in the file, from 1, of the line at an offset in the text. It reads all before it, so is for errors. */
  lineAt(offset: number): number;
}

export class TextFile {
  readonly encoding: Encoding;
  /** Whether reading can start in the middle. If not, the range that starts the file takes all of it. */
  readonly isSeekable: boolean;

  constructor(
    readonly file: InputFile,
    label: string | undefined,
  ) {
    this.encoding = detectEncoding(take(this.bytes(), HEAD_LENGTH), label);
    this.isSeekable = this.encoding.name !== "iso-2022-jp";
  }

  whole(): Section {
    return this.section(() => {
      const source = this.bytes();
      take(source, this.encoding.markLength);
      return source;
    });
  }

  /** The text between two positions in a seekable file. */
  between(start: number, end: number): Section {
    const linesBefore = (): number => countLineEnds(chunksOf(this.between(this.encoding.markLength, start).open()));
    return this.section(() => fileSource(this.file, start, end), linesBefore);
  }

  /** The lines that start in a range of the file, if any do. */
  linesIn(start: number, end: number): Section | undefined {
    if (!this.isSeekable) return start === 0 ? this.whole() : undefined;
    const first = nextLineStart(this.file, this.encoding, start, end);
    return first < end ? this.between(first, nextLineStart(this.file, this.encoding, end, this.file.size)) : undefined;
  }

  private bytes(): ByteSource {
    return fileSource(this.file, 0, this.file.size);
  }

  private section(bytes: () => ByteSource, linesBefore: () => number = () => 0): Section {
    const open = (): ByteSource => toUtf8(bytes(), this.encoding.name);
    const lineAt = (offset: number): number => 1 + linesBefore() + countLineEnds(firstBytes(open(), offset));
    return { path: this.file.path, open, lineAt };
  }
}

function* firstBytes(source: ByteSource, length: number): Generator<Buffer> {
  let left = length;
  for (const chunk of chunksOf(source)) {
    yield chunk.subarray(0, left);
    left -= chunk.length;
    if (left <= 0) return;
  }
}

/** Loads what the files need, and returns the function that opens any of them. */
export async function textOpener(
  _paths: readonly string[],
  label: string | undefined,
): Promise<(file: InputFile) => TextFile> {
  return (file) => new TextFile(file, label);
}
