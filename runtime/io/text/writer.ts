import { copyShort, viewOf } from "../../columns/builders.js";
import type { Compressor } from "../compression/index.js";
import type { RecordWriter, WriterContext } from "../format.js";
import { toJson } from "../json/stringify.js";
import { LF } from "./line-ends.js";

const FLUSH_LENGTH = 64 * 2 ** 10;

/** Writes a line for each value. Lines wait as bytes, and after those as one string. */
export class LineWriter implements RecordWriter {
  private readonly compressor: Compressor | undefined;
  private bytes = Buffer.allocUnsafeSlow(2 * FLUSH_LENGTH);
  private view = viewOf(this.bytes);
  private length = 0;
  private pending = "";

  constructor(
    private readonly context: WriterContext,
    private readonly toLine: (value: unknown) => string,
  ) {
    this.compressor = context.compression?.compressor(context.sink);
  }

  write(value: unknown): void {
    this.pending += this.toLine(value) + "\n";
    if (this.pending.length >= FLUSH_LENGTH) this.flush();
  }

  writeLine(source: DataView, start: number, end: number): void {
    if (this.pending !== "") this.encodePending();
    this.reserve(end - start + 1);
    copyShort(source, start, this.view, this.length, end - start);
    this.length += end - start;
    this.bytes[this.length++] = LF;
    if (this.length >= FLUSH_LENGTH) this.flush();
  }

  finish(): void {
    this.flush();
    this.compressor?.finish();
  }

  private encodePending(): void {
    warnOfLoneSurrogate(this.pending, this.context);
    this.reserve(Buffer.byteLength(this.pending));
    this.length += this.bytes.write(this.pending, this.length);
    this.pending = "";
  }

  private reserve(size: number): void {
    if (this.length + size <= this.bytes.length) return;
    this.bytes = Buffer.concat([this.bytes], this.length + size);
    this.view = viewOf(this.bytes);
  }

  private flush(): void {
    this.encodePending();
    const bytes = this.bytes.subarray(0, this.length);
    this.length = 0;
    if (this.compressor) this.compressor.write(Buffer.from(bytes));
    else this.context.sink(bytes);
  }
}

export function textWriter(context: WriterContext): LineWriter {
  return new LineWriter(context, (value) =>
    typeof value === "object" && value !== null ? toJson(value) : String(value),
  );
}

export function encodeText(text: string, context: WriterContext): Buffer {
  warnOfLoneSurrogate(text, context);
  return Buffer.from(text);
}

export function warnOfLoneSurrogate(text: string, { resources, path }: WriterContext): void {
  if (text.isWellFormed()) return;
  const message = `UTF-8 cannot hold a lone surrogate, so ${path} has U+FFFD in its place. saveAsObjectFile keeps any string.`;
  resources.warn({ code: "lone-surrogate", message });
}
