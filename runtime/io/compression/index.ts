// Which compression a file has, and the code for it, which is loaded on demand.
import type { ByteSource } from "../byte-source.js";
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
  compressor(sink: ByteSink): Compressor;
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
