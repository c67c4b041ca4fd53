import type { RecordWriter, WriterContext } from "../format.js";
import { toJson } from "../json/stringify.js";

const FLUSH_LENGTH = 64 * 2 ** 10;

/** Writes a line for each value. */
export function lineWriter(context: WriterContext, toLine: (value: unknown) => string): RecordWriter {
  const compressor = context.compression?.compressor(context.sink);
  let pending = "";
  const flush = (): void => {
    const bytes = encodeText(pending, context);
    pending = "";
    if (compressor) compressor.write(bytes);
    else context.sink(bytes);
  };
  return {
    write(value) {
      pending += toLine(value) + "\n";
      if (pending.length >= FLUSH_LENGTH) flush();
    },
    finish() {
      flush();
      compressor?.finish();
    },
  };
}

export function textWriter(context: WriterContext): RecordWriter {
  return lineWriter(context, (value) => (typeof value === "object" && value !== null ? toJson(value) : String(value)));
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
