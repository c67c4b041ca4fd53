// Written here because no maintained package writes bzip2 without a native addon or a file beside the bundle.
import { fileSource } from "../../byte-source.js";
import type { InputFile } from "../../file-system.js";
import type { ByteSink } from "../../format.js";
import type { Block, Codec, Compressor } from "../index.js";
import { BitReader, BitWriter } from "./bits.js";
import { BlockDecoder } from "./decode-block.js";
import { encodeBlock } from "./encode-block.js";
import {
  BLOCK_MARK,
  checksum,
  combineChecksums,
  END_MARK,
  MAX_BLOCK_BYTES,
  RUN_LENGTH,
  STREAM_MARK,
} from "./format.js";

const MARK_BYTES = 6;
const LEVEL_9 = 0x39;

export const bzip2: Codec = {
  *decompress(source) {
    for (const { bytes } of readBlocks(new BitReader(source), 0)) yield bytes;
  },
  blocksFrom,
  compressor,
};

function blocksFrom(file: InputFile, position: number): Iterable<Block> {
  return readBlocks(new BitReader(fileSource(file, position, file.size)), position);
}

/** `start` is where `bits` begin in the file. Streams may follow one another. */
function* readBlocks(bits: BitReader, start: number): Generator<Block> {
  const decoder = new BlockDecoder();
  // Unknown for a stream that is joined midway.
  let streamChecksum: number | undefined;
  if (start === 0) streamChecksum = readStreamHeader(bits);
  else if (!passBlockMark(bits)) return;

  for (let isAfterMark = start > 0; ; isAfterMark = false) {
    if (isAfterMark || readMark(bits) === BLOCK_MARK) {
      const position = start + bits.position - MARK_BYTES;
      const blockChecksum = bits.readInt32();
      if (streamChecksum !== undefined) streamChecksum = combineChecksums(streamChecksum, blockChecksum);
      yield { position, bytes: decoder.decode(bits, blockChecksum) };
      continue;
    }
    const expected = bits.readInt32();
    if ((streamChecksum ?? expected) !== expected) throw new Error("a bzip2 stream fails its checksum");
    bits.alignToByte();
    if (!bits.has(8)) return;
    streamChecksum = readStreamHeader(bits);
  }
}

/** Returns the checksum of no blocks. */
function readStreamHeader(bits: BitReader): number {
  if (bits.read(24) !== STREAM_MARK) throw new Error("it is not bzip2 data");
  bits.read(8);
  return 0;
}

function readMark(bits: BitReader): typeof BLOCK_MARK {
  const [high, low] = [bits.read(24), bits.read(24)];
  const mark = [BLOCK_MARK, END_MARK].find((halves) => halves[0] === high && halves[1] === low);
  if (!mark) throw new Error("a bzip2 block has no mark");
  return mark;
}

function passBlockMark(bits: BitReader): boolean {
  for (let high = 0, low = 0, count = 1; bits.has(1); count++) {
    high = ((high << 1) | (low >>> 23)) & 0xffffff;
    low = ((low << 1) | bits.read(1)) & 0xffffff;
    if (low === BLOCK_MARK[1] && high === BLOCK_MARK[0] && count >= 8 * MARK_BYTES) return true;
  }
  return false;
}

function compressor(sink: ByteSink): Compressor {
  const bits = new BitWriter();
  bits.write(24, STREAM_MARK);
  bits.write(8, LEVEL_9);
  const block = new Uint8Array(MAX_BLOCK_BYTES);
  let length = 0;
  let run = 0;
  let previous = -1;
  let blockChecksum = 0;
  let streamChecksum = 0;

  /** Collapses runs into the block until it is full, and returns how many bytes it took. */
  function fill(bytes: Uint8Array): number {
    let at = 0;
    for (; at < bytes.length && length < MAX_BLOCK_BYTES - 20; at++) {
      run = bytes[at] === previous && run < RUN_LENGTH + 251 ? run + 1 : 1;
      previous = bytes[at];
      if (run > RUN_LENGTH) block[length - 1]++;
      else block[length++] = previous;
      if (run === RUN_LENGTH) block[length++] = 0;
    }
    blockChecksum = checksum(bytes.subarray(0, at), blockChecksum);
    return at;
  }

  function flush(): void {
    for (const half of BLOCK_MARK) bits.write(24, half);
    bits.writeInt32(blockChecksum);
    encodeBlock(block.subarray(0, length), bits);
    sink(bits.output.drain());
    streamChecksum = combineChecksums(streamChecksum, blockChecksum);
    length = run = blockChecksum = 0;
  }

  return {
    write(bytes) {
      for (let at = fill(bytes); at < bytes.length; at += fill(bytes.subarray(at))) flush();
    },
    finish() {
      if (length > 0) flush();
      for (const half of END_MARK) bits.write(24, half);
      bits.writeInt32(streamChecksum);
      bits.alignToByte();
      sink(bits.output.drain());
    },
  };
}
