// Bits, with the high one first; up to 24 at a time.
import { ByteBuilder } from "../../byte-builder.js";
import type { ByteSource } from "../../byte-source.js";

export class BitReader {
  private readonly buffer: Uint8Array = new Uint8Array(16 * 2 ** 10);
  private filled = 0;
  private at = 0;
  private bytesBefore = 0;
  private bits = 0;
  private count = 0;

  constructor(private readonly source: ByteSource) {}

  /** How many whole bytes have been read. */
  get position(): number {
    return this.bytesBefore + this.at - Math.ceil(this.count / 8);
  }

  has(count: number): boolean {
    while (this.count < count) {
      if (this.at === this.filled && !this.refill()) return false;
      this.bits = (this.bits << 8) | this.buffer[this.at++];
      this.count += 8;
    }
    return true;
  }

  peek(count: number): number {
    if (this.count < count && !this.has(count)) throw new Error("the bzip2 data ends early");
    return (this.bits >>> (this.count - count)) & ((1 << count) - 1);
  }

  /** Passes over bits that were peeked at. */
  skip(count: number): void {
    this.count -= count;
  }

  read(count: number): number {
    const value = this.peek(count);
    this.count -= count;
    return value;
  }

  readInt32(): number {
    return (this.read(16) << 16) | this.read(16);
  }

  alignToByte(): void {
    this.count -= this.count % 8;
  }

  private refill(): boolean {
    this.bytesBefore += this.filled;
    this.filled = this.source(this.buffer);
    this.at = 0;
    return this.filled > 0;
  }
}

export class BitWriter {
  /** The whole bytes so far. */
  readonly output: ByteBuilder = new ByteBuilder();
  private bits = 0;
  private count = 0;

  write(count: number, value: number): void {
    this.bits = (this.bits << count) | value;
    for (this.count += count; this.count >= 8; this.count -= 8) this.output.byte(this.bits >>> (this.count - 8));
  }

  writeInt32(value: number): void {
    this.write(16, value >>> 16);
    this.write(16, value & 0xffff);
  }

  alignToByte(): void {
    this.write((8 - this.count) % 8, 0);
  }
}
