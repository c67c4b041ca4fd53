// A file seen as UTF-8, whatever its encoding and compression.
import type { Batch } from "../../task/types.js";
import { chunksOf, fileSource, sourceOfChunks, take, type ByteSource } from "../byte-source.js";
import { compressionOf, loadCodecsOf, type Block, type Codec } from "../compression/index.js";
import type { InputFile } from "../file-system.js";
import { blamingFile, type RangeReader } from "../format.js";
import { detectEncoding, HEAD_LENGTH, toUtf8, type Encoding } from "./encoding.js";
import { countLineEnds, LF, nextLineStart } from "./line-ends.js";
import { refuseWhatIsNotText, SIGNATURES_LENGTH } from "./not-text.js";

/** Some whole lines of a file. */
export interface Section {
  readonly path: string;
  /** The text from its start, anew each time. */
  open(): ByteSource;
  /** The number in the file, from 1, of the line at an offset in the text. It reads all before it, so is for errors. */
  lineAt(offset: number): number;
}

/** Loads what the files need, and opens each as text for `read`. */
export async function readerOfText(
  paths: readonly string[],
  label: string | undefined,
  read: (text: TextFile, start: number, end: number) => Iterable<Batch>,
): Promise<RangeReader> {
  const codecs = await loadCodecsOf(paths, compressionOf);
  return function* (file, start, end) {
    const text = new TextFile(file, codecs.get(file.path), label);
    try {
      yield* read(text, start, end);
    } finally {
      text.close();
    }
  };
}

export class TextFile {
  readonly encoding: Encoding;
  private readonly decoders: Generator<Uint8Array>[] = [];

  constructor(
    readonly file: InputFile,
    private readonly codec: Codec | undefined,
    label: string | undefined,
  ) {
    try {
      const head = take(this.bytes(), SIGNATURES_LENGTH);
      refuseWhatIsNotText(file.path, head);
      this.encoding = detectEncoding(file.path, head.subarray(0, HEAD_LENGTH), label);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Whether reading can start at any line. ISO-2022-JP shifts between character sets, and so has state. */
  get isSeekable(): boolean {
    return !this.codec && this.encoding.name !== "iso-2022-jp";
  }

  /** All the text but its first `skipped` bytes. */
  whole(skipped: number = 0): Section {
    const all = this.section(() => skip(this.bytes(), this.encoding.markLength));
    return { ...all, open: () => skip(all.open(), skipped), lineAt: (offset) => all.lineAt(skipped + offset) };
  }

  /** The text between two positions in a seekable file. */
  between(start: number, end: number): Section {
    const { markLength } = this.encoding;
    return this.section(
      () => fileSource(this.file, start, end),
      start > markLength ? () => this.between(markLength, start) : undefined,
    );
  }

  /** A range's share of the lines, if it has any. Of a file that cannot be split, the first range takes all. */
  linesIn(start: number, end: number): Section | undefined {
    const { file, encoding } = this;
    if (this.isSeekable) {
      const first = nextLineStart(file, encoding, start, end);
      return first < end ? this.between(first, nextLineStart(file, encoding, end, file.size)) : undefined;
    }
    const blocksFrom = this.codec?.blocksFrom;
    if (!blocksFrom || /^(utf-16|iso-2022)/.test(encoding.name)) return start === 0 ? this.whole() : undefined;
    const lines = (from: number, to: number): ByteSource => {
      const source = this.decode(linesOfBlocks(blocksFrom(file, from), from === 0, to));
      return skip(source, from === 0 ? encoding.markLength : 0);
    };
    return this.section(() => lines(start, end), start === 0 ? undefined : () => this.section(() => lines(0, start)));
  }

  /** A decoder that was left midway may hold memory outside the heap. */
  close(): void {
    for (const decoder of this.decoders) decoder.return(undefined);
  }

  private bytes(): ByteSource {
    const source = fileSource(this.file, 0, this.file.size);
    return this.codec ? this.decode(this.codec.decompress(source)) : source;
  }

  private decode(chunks: Iterable<Uint8Array>): ByteSource {
    const decoder = blamingFile(this.file.path, chunks);
    this.decoders.push(decoder);
    return sourceOfChunks(decoder);
  }

  private section(bytes: () => ByteSource, before?: () => Section): Section {
    const open = (): ByteSource => toUtf8(bytes(), this.encoding.name);
    const lineAt = (offset: number): number =>
      (before?.().lineAt(Infinity) ?? 1) + countLineEnds(firstBytes(open(), offset));
    return { path: this.file.path, open, lineAt };
  }
}

/** Neighbouring ranges part after the first LF in or after the first block of the later one. */
function* linesOfBlocks(blocks: Iterable<Block>, startsFile: boolean, end: number): Generator<Buffer> {
  let hasStarted = startsFile;
  for (const { position, bytes } of blocks) {
    const afterLf = bytes.indexOf(LF) + 1;
    if (position >= end) {
      if (hasStarted) yield afterLf > 0 ? bytes.subarray(0, afterLf) : bytes;
      if (!hasStarted || afterLf > 0) return;
    } else if (hasStarted || afterLf > 0) {
      yield hasStarted ? bytes : bytes.subarray(afterLf);
      hasStarted = true;
    }
  }
}

function* firstBytes(source: ByteSource, length: number): Generator<Buffer> {
  let left = length;
  for (const chunk of chunksOf(source)) {
    yield chunk.subarray(0, Math.min(left, chunk.length));
    left -= chunk.length;
    if (left <= 0) return;
  }
}

function skip(source: ByteSource, length: number): ByteSource {
  take(source, length);
  return source;
}
