import { isAscii } from "node:buffer";

/** V8 copies a substring shorter than this. A longer one would keep its parent alive. */
export const MIN_SLICED_LENGTH: number = 13;
/** A reader that is asked for fewer strings than this never pays for decoding its whole column. */
const READS_BEFORE_DECODING = 8;

/** Node has these on every Buffer, and `toString` ends in them after checking its arguments. */
export interface Slices {
  latin1Slice(start: number, end: number): string;
  utf8Slice(start: number, end: number): string;
}

/** Reads the strings of one column. None of them keeps anything else alive. */
export class StringReader {
  private readonly bytes: Buffer & Slices;
  /** A character for each byte, from which short ASCII strings are cut far faster than they are decoded. */
  private text: string | undefined;
  private ascii = false;
  private reads = 0;

  constructor(
    private readonly offsets: Int32Array,
    bytes: Buffer,
  ) {
    this.bytes = bytes as Buffer & Slices;
  }

  read(row: number): string {
    const { bytes } = this;
    const start = this.offsets[row];
    const end = this.offsets[row + 1];
    if (end - start < MIN_SLICED_LENGTH) {
      if (this.text === undefined) this.countRead();
      else if (this.ascii || isAsciiRange(bytes, start, end)) return this.text.substring(start, end);
    }
    return this.ascii ? bytes.latin1Slice(start, end) : bytes.utf8Slice(start, end);
  }

  private countRead(): void {
    const { bytes } = this;
    // Where a column is mostly long strings, decoding all of it would cost more than it saves.
    if (++this.reads !== READS_BEFORE_DECODING || bytes.length > 256 * this.offsets.length) return;
    this.text = bytes.latin1Slice(0, bytes.length);
    this.ascii = isAscii(bytes);
  }
}

function isAsciiRange(bytes: Uint8Array, start: number, end: number): boolean {
  let bits = 0;
  for (let i = start; i < end; i++) bits |= bytes[i];
  return bits < 0x80;
}
