// Canonical codes: shorter ones come first, and those of one length follow the order of their symbols.
import type { BitReader } from "./bits.js";
import { MAX_CODE_LENGTH } from "./format.js";

/** The reference encoder's limit, which some decoders assume. */
const MAX_WRITTEN_LENGTH = 17;

export function codesOf(lengths: Uint8Array): Int32Array {
  const codes = new Int32Array(lengths.length);
  for (let length = 1, code = 0; length <= MAX_CODE_LENGTH; length++, code <<= 1) {
    for (let symbol = 0; symbol < lengths.length; symbol++) if (lengths[symbol] === length) codes[symbol] = code++;
  }
  return codes;
}

export class HuffmanDecoder {
  /** For each length, the least value of the next MAX_CODE_LENGTH bits that starts a longer code. */
  private readonly limits = new Int32Array(MAX_CODE_LENGTH + 1);
  /** For each length, what to add to a code to find its place in `symbols`. */
  private readonly shifts = new Int32Array(MAX_CODE_LENGTH + 1);
  private readonly symbols: Uint16Array;

  constructor(lengths: Uint8Array) {
    this.symbols = new Uint16Array(lengths.length);
    for (let length = 1, code = 0, count = 0; length <= MAX_CODE_LENGTH; length++, code <<= 1) {
      this.shifts[length] = count - code;
      for (let symbol = 0; symbol < lengths.length; symbol++) {
        if (lengths[symbol] !== length) continue;
        this.symbols[count++] = symbol;
        code++;
      }
      this.limits[length] = code << (MAX_CODE_LENGTH - length);
    }
  }

  decode(bits: BitReader): number {
    const next = bits.peek(MAX_CODE_LENGTH);
    for (let length = 1; length <= MAX_CODE_LENGTH; length++) {
      if (next >= this.limits[length]) continue;
      bits.skip(length);
      return this.symbols[(next >>> (MAX_CODE_LENGTH - length)) + this.shifts[length]];
    }
    throw new Error("a bzip2 block has an unknown code");
  }
}

/** Every symbol gets a code. Counts are flattened until the longest one is short enough. */
export function codeLengths(counts: Int32Array): Uint8Array {
  for (let scale = 1; ; scale *= 2) {
    const lengths = new Uint8Array(counts.length);
    const trees = Array.from(counts, (count, symbol) => ({ weight: Math.ceil(count / scale) || 1, symbols: [symbol] }));
    while (trees.length > 1) {
      const [a, b] = trees.sort((x, y) => y.weight - x.weight).splice(-2);
      const symbols = a.symbols.concat(b.symbols);
      for (const symbol of symbols) lengths[symbol]++;
      trees.push({ weight: a.weight + b.weight, symbols });
    }
    if (Math.max(...lengths) <= MAX_WRITTEN_LENGTH) return lengths;
  }
}
