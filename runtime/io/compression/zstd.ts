// The reference library, as WebAssembly. One build of it streams only when writing, the other only reads.
import { Zstd } from "@hpcc-js/wasm-zstd";
import { ZSTDDecoder } from "zstddec/stream";
import { chunksOf, type ByteSource } from "../byte-source.js";
import type { Codec } from "./index.js";

const INPUT_BYTES = 16 * 2 ** 10;

export async function loadZstd(): Promise<Codec> {
  const decoder = new ZSTDDecoder();
  const [encoder] = await Promise.all([Zstd.load(), decoder.init()]);
  return {
    decompress: (source) => decompress(decoder, source),
    // The encoder is the thread's only one, and a task writes one stream at a time.
    compressor(sink) {
      encoder.reset();
      return {
        write: (bytes) => sink(encoder.compressChunk(bytes)),
        finish: () => sink(encoder.compressEnd()),
      };
    },
  };
}

function* decompress(decoder: ZSTDDecoder, source: ByteSource): Generator<Uint8Array> {
  // On damaged input the decoder yields nothing, for ever. On sound input each empty yield uses up at least a byte.
  let patience = 0;
  let isEmpty = true;
  let isAbandoned = false;
  function* input(): Generator<Uint8Array> {
    for (const chunk of chunksOf(source, INPUT_BYTES)) {
      if (isAbandoned) return;
      patience = chunk.length;
      isEmpty = false;
      yield chunk;
    }
  }
  const output = decoder.decodeStreaming(input());
  const next = (): Uint8Array | undefined => {
    const { value } = output.next() as { value?: Uint8Array };
    if (value?.length === 0 && patience-- <= 0) throw new Error("the Zstandard data is not valid");
    return value;
  };
  try {
    for (let chunk = next(); chunk; chunk = next()) yield chunk;
    if (isEmpty) throw new Error("the file is empty");
  } finally {
    // The decoder frees its memory only when it comes to the end of its input.
    isAbandoned = true;
    try {
      while (next());
    } catch {
      // That end is an early one, of which it complains.
    }
  }
}
