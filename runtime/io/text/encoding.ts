import { chunksOf, sourceOfChunks, type ByteSource } from "../byte-source.js";
import { unsupportedFile } from "../format.js";

export interface Encoding {
  /** The WHATWG name. */
  readonly name: string;
  /** The length of the file's byte-order mark. */
  readonly markLength: number;
}

/** How many bytes `detectEncoding` looks at. */
export const HEAD_LENGTH = 64;

export function encodingOfLabel(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** A byte-order mark outranks the label, as it does in a browser: one folder may hold files of several kinds. */
export function detectEncoding(path: string, head: Buffer, label: string | undefined): Encoding {
  if (head.length >= 4 && (head.readUInt32LE() === 0xfeff || head.readUInt32BE() === 0xfeff)) {
    throw unsupportedFile(path, "it is in UTF-32. Save it as UTF-8");
  }
  if (head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf) return { name: "utf-8", markLength: 3 };
  if (head[0] === 0xff && head[1] === 0xfe) return { name: "utf-16le", markLength: 2 };
  if (head[0] === 0xfe && head[1] === 0xff) return { name: "utf-16be", markLength: 2 };
  return { name: label === undefined ? unmarkedEncoding(head) : new TextDecoder(label).encoding, markLength: 0 };
}

/** Mostly Latin text in UTF-16 has a zero in every other byte. That is valid UTF-8 too, so nothing else would warn. */
function unmarkedEncoding(head: Buffer): string {
  const zeros = [0, 0];
  head.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  const enough = Math.max(4, 0.4 * head.length);
  if (zeros[0] === 0 && zeros[1] >= enough) return "utf-16le";
  return zeros[1] === 0 && zeros[0] >= enough ? "utf-16be" : "utf-8";
}

export function toUtf8(source: ByteSource, encoding: string): ByteSource {
  return encoding === "utf-8" ? source : sourceOfChunks(transcode(source, encoding));
}

function* transcode(source: ByteSource, encoding: string): Generator<Buffer> {
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  for (const chunk of chunksOf(source)) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}

/** Whether each byte is a character, and those below 128 are ASCII. */
export function isSingleByte(encoding: string): boolean {
  return /^(windows-|iso-8859-|koi8-|ibm866|macintosh|x-mac-)/.test(encoding);
}
