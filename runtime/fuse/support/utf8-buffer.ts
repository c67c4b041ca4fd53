import { isAscii } from "node:buffer";
import { copyShort, viewOf } from "../../columns/builders.js";

/** Copying this many bytes takes about as long as one call into Node. */
const BYTES_FOR_A_CALL = 512;
const MAX_STRING_BYTES = 2 ** 24;

/** Valid UTF-8, in which a loop finds its strings by their start and end. */
export class Utf8Buffer {
  readonly bytes: Buffer;
  readonly view: DataView;
  /** Then bytes and characters are counted alike. */
  readonly ascii: boolean;
  private whole: string | undefined = undefined;
  private requests: number = 0;
  private lower: Utf8Buffer | undefined = undefined;
  private upper: Utf8Buffer | undefined = undefined;

  constructor(bytes: Buffer, ascii: boolean = isAscii(bytes)) {
    this.bytes = bytes;
    this.view = viewOf(bytes);
    this.ascii = ascii;
  }

  /** All of an ASCII text, once so many parts of it have been asked for that this is the cheaper way to them. */
  asString(): string | undefined {
    const { length } = this.bytes;
    if (this.whole === undefined && ++this.requests * BYTES_FOR_A_CALL > length && length <= MAX_STRING_BYTES)
      this.whole = this.bytes.toString("latin1");
    return this.whole;
  }

  /** A copy with the ASCII letters in lower case, and everything in the same place. */
  lowerCase(): Utf8Buffer {
    return (this.lower ??= this.flipCase(0x41));
  }

  upperCase(): Utf8Buffer {
    return (this.upper ??= this.flipCase(0x61));
  }

  /** Flips the 26 letters from `first` on, four bytes at a time. */
  private flipCase(first: number): Utf8Buffer {
    const { length } = this.bytes;
    const words = new Int32Array((length + 3) >> 2);
    const copy = Buffer.from(words.buffer, 0, length);
    copy.set(this.bytes);
    // Adding these carries into a byte's top bit if it is at least the first letter, or past the last.
    const toFirst = (0x80 - first) * 0x01010101;
    const pastLast = (0x80 - first - 26) * 0x01010101;
    for (let i = 0; i < words.length; i++) {
      const word = words[i];
      const low = word & 0x7f7f7f7f;
      words[i] = word ^ ((((low + toFirst) & ~(low + pastLast) & ~word) >>> 2) & 0x20202020);
    }
    return new Utf8Buffer(copy, this.ascii);
  }
}

/** Where the parts of a string are put together, to be used as a key or stored. */
export class TextBuilder {
  view: DataView = new DataView(new ArrayBuffer(256));
  length: number = 0;

  append(text: Utf8Buffer, start: number, end: number): void {
    const length = this.length + end - start;
    if (length > this.view.byteLength) this.grow(length);
    copyShort(text.view, start, this.view, this.length, end - start);
    this.length = length;
  }

  appendNumber(value: number): void {
    if (value !== (value | 0) || value < 0) return this.appendAscii(String(value));
    let length = this.length + 1;
    for (let bound = 10; bound <= value; bound *= 10) length++;
    if (length > this.view.byteLength) this.grow(length);
    for (let at = length - 1, rest = value | 0; at >= this.length; at--, rest = (rest / 10) | 0)
      this.view.setUint8(at, 0x30 + (rest % 10));
    this.length = length;
  }

  appendAscii(text: string): void {
    if (this.length + text.length > this.view.byteLength) this.grow(this.length + text.length);
    for (let i = 0; i < text.length; i++) this.view.setUint8(this.length + i, text.charCodeAt(i));
    this.length += text.length;
  }

  private grow(length: number): void {
    const bytes = new Uint8Array(2 * length);
    bytes.set(new Uint8Array(this.view.buffer));
    this.view = viewOf(bytes);
  }
}
