import { ByteBuilder } from "../byte-builder.js";
import type { CodecName } from "../compression/index.js";
import { readAt, type InputFile } from "../file-system.js";
import { damagedFile, unsupportedFile } from "../format.js";
import { DataInput, writeCounted } from "./data-input.js";

const SIGNATURE = "SEQ";
const VERSION = 6;
const MAX_HEADER_BYTES = 16 * 2 ** 20;
export const SYNC_BYTES = 16;
/** In place of a record's length, it says that the sync marker follows. */
export const SYNC_ESCAPE = -1;

const CODEC_PACKAGE = "org.apache.hadoop.io.compress.";
const CODEC_CLASSES: readonly (readonly [string, CodecName])[] = [
  ["GzipCodec", "gzip"],
  ["BZip2Codec", "bzip2"],
  ["SnappyCodec", "snappy"],
  ["ZStandardCodec", "zstd"],
  ["DefaultCodec", "deflate"],
  ["DeflateCodec", "deflate"],
];

export interface Header {
  readonly keyClass: string;
  readonly valueClass: string;
  readonly compression: CodecName | undefined;
  /** Whether records are compressed together in blocks, or each value alone. */
  readonly hasBlocks: boolean;
  readonly sync: Uint8Array;
}

export function readHeader(file: InputFile): Header & { readonly length: number } {
  for (let size = 1024; ; size *= 4) {
    try {
      return parseHeader(file.path, new DataInput(readAt(file, 0, size)));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      if (size >= Math.min(file.size, MAX_HEADER_BYTES)) throw damagedFile(file.path, "its header does not end");
    }
  }
}

function parseHeader(path: string, input: DataInput): Header & { readonly length: number } {
  if (input.bytes(SIGNATURE.length).toString() !== SIGNATURE) throw unsupportedFile(path, "it is not a SequenceFile");
  const version = input.int8();
  if (version !== VERSION) {
    throw unsupportedFile(
      path,
      `it is a SequenceFile of version ${version}, not ${VERSION}. Write it again with Hadoop`,
    );
  }
  const keyClass = input.counted().toString();
  const valueClass = input.counted().toString();
  const isCompressed = input.int8() !== 0;
  const hasBlocks = input.int8() !== 0;
  const compression = isCompressed ? codecOfClass(path, input.counted().toString()) : undefined;
  for (let metadataTexts = 2 * input.int32(); metadataTexts > 0; metadataTexts--) input.counted();
  const sync = input.bytes(SYNC_BYTES);
  return { keyClass, valueClass, compression, hasBlocks, sync, length: input.at };
}

function codecOfClass(path: string, className: string): CodecName {
  const known = CODEC_CLASSES.find(([name]) => CODEC_PACKAGE + name === className);
  if (known) return known[1];
  throw unsupportedFile(path, `it is compressed with ${className}. Write it with gzip, bzip2, snappy, zstd or deflate`);
}

export function encodeHeader({ keyClass, valueClass, compression, hasBlocks, sync }: Header): Buffer {
  const output = new ByteBuilder();
  output.bytes(Buffer.from(SIGNATURE));
  output.byte(VERSION);
  writeCounted(output, Buffer.from(keyClass));
  writeCounted(output, Buffer.from(valueClass));
  const codecClass = CODEC_CLASSES.find(([, codec]) => codec === compression)?.[0];
  output.byte(Number(codecClass !== undefined));
  output.byte(Number(hasBlocks));
  if (codecClass) writeCounted(output, Buffer.from(CODEC_PACKAGE + codecClass));
  output.int32(0);
  output.bytes(sync);
  return output.view();
}

/** The bytes that stand before each block, and every so often between records. */
export function markerOf({ sync }: Pick<Header, "sync">): Buffer {
  const output = new ByteBuilder();
  output.int32(SYNC_ESCAPE);
  output.bytes(sync);
  return output.view();
}
