// Hadoop's framing: a block is its plain length, then Snappy chunks, each after its own length, until that is reached.
import { snappyCompress } from "hyparquet-writer/src/snappy.js";
import { snappyUncompress } from "hyparquet/src/snappy.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import { ByteBuilder } from "../byte-builder.js";
import { take, type ByteSource } from "../byte-source.js";
import type { Codec } from "./index.js";

/** Hadoop reads a chunk into a buffer of 256 KB, unless told otherwise. */
const BLOCK_BYTES = 192 * 2 ** 10;
const MAX_CHUNK_BYTES = 64 * 2 ** 20;

export const snappy: Codec = {
  *decompress(source) {
    let header = take(source, 4);
    do {
      for (let left = lengthIn(header); left > 0;) {
        const chunk = readChunk(source, left);
        left -= chunk.length;
        yield chunk;
      }
      header = take(source, 4);
    } while (header.length > 0);
  },

  compressor(sink) {
    const pending = new ByteBuilder();
    let isEmpty = true;
    const flush = (): void => {
      const plain = pending.drain();
      const block = new ByteBuilder();
      block.int32(plain.length);
      if (plain.length > 0) {
        const compressed = snappyCompress(plain);
        block.int32(compressed.length);
        block.bytes(compressed);
      }
      sink(block.view());
      isEmpty = false;
    };
    return {
      write(bytes) {
        for (let at = 0; at < bytes.length;) {
          const piece = bytes.subarray(at, at + BLOCK_BYTES - pending.length);
          pending.bytes(piece);
          at += piece.length;
          if (pending.length === BLOCK_BYTES) flush();
        }
      },
      finish() {
        if (pending.length > 0 || isEmpty) flush();
      },
    };
  },
};

function lengthIn(header: Buffer): number {
  if (header.length < 4) throw new Error("the Snappy data ends early");
  return header.readUInt32BE();
}

function readChunk(source: ByteSource, left: number): Uint8Array {
  const length = lengthIn(take(source, 4));
  if (length === 0 || length > MAX_CHUNK_BYTES) throw new Error("it is not Snappy data as Hadoop frames it");
  const compressed = take(source, length);
  if (compressed.length < length) throw new Error("the Snappy data ends early");
  const plainLength = readVarInt({ view: new DataView(compressed.buffer, compressed.byteOffset, length), offset: 0 });
  if (plainLength < 0 || plainLength > Math.min(left, MAX_CHUNK_BYTES))
    throw new Error("a Snappy chunk overruns its block");
  const plain = new Uint8Array(plainLength);
  snappyUncompress(compressed, plain);
  return plain;
}
