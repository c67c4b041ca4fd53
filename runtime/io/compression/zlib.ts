// Node's own zlib, which minizlib drives synchronously.
import { Deflate, Gunzip, Gzip, Inflate, type Zlib } from "minizlib";
import { chunksOf } from "../byte-source.js";
import type { Codec } from "./index.js";

/** Deflate expands a thousandfold at most, so this bounds the memory of one step. */
const INPUT_BYTES = 16 * 2 ** 10;

export const gzip: Codec = zlibCodec(
  () => new Gunzip({}),
  () => new Gzip({ portable: true }),
);
export const deflate: Codec = zlibCodec(
  () => new Inflate({}),
  () => new Deflate({}),
);

function zlibCodec(inflater: () => Zlib, deflater: () => Zlib): Codec {
  return {
    *decompress(source) {
      const stream = inflater();
      const output = outputOf(stream);
      try {
        for (const chunk of chunksOf(source, INPUT_BYTES)) {
          stream.write(chunk);
          yield* output();
        }
        stream.end();
        yield* output();
      } finally {
        stream.close();
      }
    },
    compressor(sink) {
      const stream = deflater();
      const output = outputOf(stream);
      return {
        write(bytes) {
          stream.write(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
          output().forEach(sink);
        },
        finish() {
          stream.end();
          output().forEach(sink);
          stream.close();
        },
      };
    },
  };
}

/** Returns a function that gives what the stream has made since the last call, or throws its error. */
function outputOf(stream: Zlib): () => Buffer[] {
  const chunks: Buffer[] = [];
  const errors: unknown[] = [];
  stream.on("error", (error) => errors.push(error));
  stream.on("data", (chunk) => chunks.push(chunk));
  return () => {
    if (errors.length > 0) throw errors[0];
    return chunks.splice(0);
  };
}
