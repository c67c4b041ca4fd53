// The primitives of Java's DataInput and DataOutput, and Hadoop's integers of variable length.
import type { ByteBuilder } from "../byte-builder.js";

/** Reads from a buffer, and throws a RangeError at its end. */
export class DataInput {
  at: number = 0;

  constructor(readonly buffer: Buffer) {}

  get isAtEnd(): boolean {
    return this.at === this.buffer.length;
  }

  /** Passes over `count` bytes, and returns where they start. */
  advance(count: number): number {
    const start = this.at;
    if (count < 0 || count > this.buffer.length - start) throw new RangeError("a record ends early");
    this.at += count;
    return start;
  }

  bytes(count: number): Buffer {
    return this.buffer.subarray(this.advance(count), this.at);
  }

  int8(): number {
    return this.buffer.readInt8(this.advance(1));
  }

  int16(): number {
    return this.buffer.readInt16BE(this.advance(2));
  }

  int32(): number {
    return this.buffer.readInt32BE(this.advance(4));
  }

  /** From -112 to 127 it is one byte. Else the first byte gives sign and length, and a negative value is inverted. */
  variableLong(): bigint {
    const first = this.int8();
    if (first >= -112) return BigInt(first);
    const isNegative = first < -120;
    const magnitude = BigInt(`0x${this.bytes((isNegative ? -120 : -112) - first).toString("hex")}`);
    return isNegative ? ~magnitude : magnitude;
  }

  variableInt(): number {
    return this.buffer[this.at] < 0x80 ? this.int8() : Number(this.variableLong());
  }

  /** Bytes after their length, as a Text is stored. */
  counted(): Buffer {
    return this.bytes(this.variableInt());
  }
}

/** Writes a length as `DataInput.variableInt` reads it. */
export function writeLength(output: ByteBuilder, length: number): void {
  const size = Math.ceil((32 - Math.clz32(length)) / 8);
  if (length > 127) output.byte(-112 - size);
  for (let index = Math.max(size, 1) - 1; index >= 0; index--) output.byte(length >>> (8 * index));
}

export function writeCounted(output: ByteBuilder, bytes: Uint8Array): void {
  writeLength(output, bytes.length);
  output.bytes(bytes);
}
