// Which compression a file has, and the code for it, which is loaded on demand.
import { ByteBuilder } from "../byte-builder.js";
import { sourceOfChunks, type ByteSource } from "../byte-source.js";
import { readAt, withFile, type InputFile } from "../file-system.js";
import type { ByteSink } from "../format.js";
import type { Compression } from "../specs.js";

/** "deflate" is zlib's format: Hadoop's default codec, which is read but not offered for writing. */
export type CodecName = Compression | "deflate";

export interface Compressor {
  write(bytes: Uint8Array): void;
  finish(): void;
}

export interface Codec {
  /** Throws if the data is damaged or ends early. Each chunk is valid until the next is asked for. */
  decompress(source: ByteSource): Iterable<Uint8Array>;
  /** For a format whose blocks can be found and read alone: all those that start at `position` or later. */
  blocksFrom?(file: InputFile, position: number): Iterable<Block>;
  compressor(sink: ByteSink): Compressor;
}

export interface Block {
  /** Where it starts in the file. */
  readonly position: number;
  /** Valid until the next block is asked for. */
  readonly bytes: Buffer;
}

/** As Hadoop names them. */
export const EXTENSIONS: Readonly<Record<CodecName, string>> = {
  gzip: ".gz",
  bzip2: ".bz2",
  snappy: ".snappy",
  zstd: ".zst",
  deflate: ".deflate",
};

export function compressionByName(path: string): CodecName | undefined {
  const name = path.toLowerCase();
  return (Object.keys(EXTENSIONS) as CodecName[]).find((codec) => name.endsWith(EXTENSIONS[codec]));
}

/** As Latin-1. Snappy and deflate have none. */
const SIGNATURES: readonly (readonly [CodecName, string])[] = [
  ["gzip", "\x1f\x8b\x08"],
  ["zstd", "\x28\xb5\x2f\xfd"],
  ...[..."123456789"].map((level) => ["bzip2", `BZh${level}1AY&SY`] as const),
];

/** By its first bytes where they tell, else by its name. */
export function compressionOf(file: InputFile): CodecName | undefined {
  const head = readAt(file, 0, 10).toString("latin1");
  return SIGNATURES.find(([, signature]) => head.startsWith(signature))?.[0] ?? compressionByName(file.path);
}

export async function loadCodec(name: CodecName): Promise<Codec> {
  switch (name) {
    case "gzip":
      return (await import("./zlib.js")).gzip;
    case "deflate":
      return (await import("./zlib.js")).deflate;
    case "bzip2":
      return (await import("./bzip2/index.js")).bzip2;
    case "snappy":
      return (await import("./snappy.js")).snappy;
    case "zstd":
      return (await import("./zstd.js")).loadZstd();
  }
}

/** Loads the codec of each file that has one, and returns them by path. */
export async function loadCodecsOf(
  paths: readonly string[],
  codecOf: (file: InputFile) => CodecName | undefined,
): Promise<Map<string, Codec>> {
  const codecs = new Map<string, Codec>();
  for (const path of paths) {
    const name = withFile(path, codecOf);
    if (name) codecs.set(path, await loadCodec(name));
  }
  return codecs;
}

export function compressAll(codec: Codec, bytes: Uint8Array): Buffer {
  const output = new ByteBuilder();
  const compressor = codec.compressor((chunk) => output.bytes(chunk));
  compressor.write(bytes);
  compressor.finish();
  return output.view();
}

export function decompressAll(codec: Codec, bytes: Uint8Array): Buffer {
  const output = new ByteBuilder();
  for (const chunk of codec.decompress(sourceOfChunks([bytes]))) output.bytes(chunk);
  return output.view();
}
