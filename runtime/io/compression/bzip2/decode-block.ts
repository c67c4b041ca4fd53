import type { BitReader } from "./bits.js";
import {
  checksum,
  GROUP_SIZE,
  MAX_BLOCK_BYTES,
  MAX_CODE_LENGTH,
  MAX_TABLES,
  moveToFront,
  RUN_LENGTH,
} from "./format.js";
import { HuffmanDecoder } from "./huffman.js";

/** Keeps its buffers from block to block. */
export class BlockDecoder {
  /** A byte of the sorted block in the low eight bits; above them, once linked, the index of its successor. */
  private readonly links = new Int32Array(MAX_BLOCK_BYTES);
  private output = Buffer.allocUnsafe(0);

  /** Reads what follows a block's mark and checksum. The bytes are valid until the next call. */
  decode(bits: BitReader, expectedChecksum: number): Buffer {
    expect(bits.read(1) === 0, "is randomised, which bzip2 gave up in version 0.9.5");
    const origin = bits.read(24);
    const length = this.readSortedBytes(bits);
    expect(origin < length, "starts past its end");
    const bytes = this.unsort(origin, length);
    expect(checksum(bytes) === expectedChecksum, "fails its checksum");
    return bytes;
  }

  private readSortedBytes(bits: BitReader): number {
    const alphabet = readAlphabet(bits);
    const tableCount = bits.read(3);
    expect(tableCount >= 2 && tableCount <= MAX_TABLES, "has a wrong number of tables");
    const selectors = readSelectors(bits, tableCount);
    const tables = Array.from({ length: tableCount }, () => readTable(bits, alphabet.length + 2));
    const { links } = this;
    let length = 0;
    let runDigit = 1;
    for (const selector of selectors) {
      const table = tables[selector];
      for (let left = GROUP_SIZE; left > 0; left--) {
        const symbol = table.decode(bits);
        if (symbol > alphabet.length) return length;
        // Symbols 0 and 1 are the digits, worth 1 and 2, of how often the front byte repeats.
        const end = length + (symbol < 2 ? runDigit << symbol : 1);
        expect(end <= MAX_BLOCK_BYTES, "is too long");
        const byte = symbol < 2 ? alphabet[0] : moveToFront(alphabet, symbol - 1);
        runDigit = symbol < 2 ? runDigit << 1 : 1;
        while (length < end) links[length++] = byte;
      }
    }
    throw new Error("a bzip2 block has no end");
  }

  /** Undoes the block sort, and expands runs. */
  private unsort(origin: number, length: number): Buffer {
    const { links } = this;
    const starts = new Int32Array(257);
    for (let at = 0; at < length; at++) starts[links[at] + 1]++;
    for (let byte = 1; byte < 256; byte++) starts[byte] += starts[byte - 1];
    for (let at = 0; at < length; at++) links[starts[links[at] & 0xff]++] |= at << 8;

    let output = this.reserve(length, 0);
    let written = 0;
    let previous = -1;
    let run = 0;
    for (let left = length, link = links[origin]; left > 0; left--) {
      link = links[link >>> 8];
      const byte = link & 0xff;
      if (run === RUN_LENGTH) {
        output = this.reserve(written + byte + left, written);
        for (let count = byte; count > 0; count--) output[written++] = previous;
        run = 0;
      } else {
        run = byte === previous ? run + 1 : 1;
        output[written++] = previous = byte;
      }
    }
    return output.subarray(0, written);
  }

  private reserve(size: number, kept: number): Buffer {
    if (size > this.output.length) this.output = Buffer.concat([this.output.subarray(0, kept)], 2 * size);
    return this.output;
  }
}

function readAlphabet(bits: BitReader): Uint8Array {
  const alphabet: number[] = [];
  const rows = bits.read(16);
  for (let row = 0; row < 16; row++) {
    if (!(rows & (0x8000 >> row))) continue;
    for (let column = 0; column < 16; column++) if (bits.read(1)) alphabet.push(16 * row + column);
  }
  expect(alphabet.length > 0, "uses no bytes");
  return Uint8Array.from(alphabet);
}

function readSelectors(bits: BitReader, tableCount: number): Uint8Array {
  const recent = Uint8Array.from({ length: tableCount }, (_, index) => index);
  return new Uint8Array(bits.read(15)).map(() => {
    let index = 0;
    while (bits.read(1)) expect(++index < tableCount, "selects a table that it lacks");
    return moveToFront(recent, index);
  });
}

function readTable(bits: BitReader, symbolCount: number): HuffmanDecoder {
  let length = bits.read(5);
  const lengths = new Uint8Array(symbolCount).map(() => {
    while (bits.read(1)) length += bits.read(1) ? -1 : 1;
    expect(length >= 1 && length <= MAX_CODE_LENGTH, "has a code of impossible length");
    return length;
  });
  return new HuffmanDecoder(lengths);
}

function expect(condition: boolean, problem: string): void {
  if (!condition) throw new Error(`a bzip2 block ${problem}`);
}
