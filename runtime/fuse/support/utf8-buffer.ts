import { isAscii } from "node:buffer";
import { copyShort, viewOf } from "../../columns/builders.js";
import { changeAsciiCase, changeOtherCase, hasRegularCase, type Case } from "./letter-case.js";

/** Copying this many bytes takes about as long as one call into Node. */
const BYTES_FOR_A_CALL = 512;
const MAX_STRING_BYTES = 2 ** 24;

/** Valid UTF-8, in which a loop finds its strings by their start and end. */
export class Utf8Buffer {
  readonly bytes: Buffer;
  readonly view: DataView;
  /** Then bytes and characters are counted alike. */
  readonly ascii: boolean;
  /** Of a copy in another case. */
  private isRightThroughout: boolean = true;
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

  /** A copy in lower case, with everything in the same place. It is right wherever `changesCaseInPlace` holds. */
  lowerCase(): Utf8Buffer {
    return (this.lower ??= this.inCase("lowerCase"));
  }

  upperCase(): Utf8Buffer {
    return (this.upper ??= this.inCase("upperCase"));
  }

  changesCaseInPlace(form: Case, start: number, end: number): boolean {
    if (this.ascii || (form === "lowerCase" ? this.lowerCase() : this.upperCase()).isRightThroughout) return true;
    return hasRegularCase(this.bytes, start, end, form);
  }

  private inCase(form: Case): Utf8Buffer {
    const { length } = this.bytes;
    const words = new Int32Array((length + 3) >> 2);
    const copy = new Utf8Buffer(Buffer.from(words.buffer, 0, length), this.ascii);
    copy.bytes.set(this.bytes);
    changeAsciiCase(words, form);
    copy.isRightThroughout = this.ascii || changeOtherCase(copy.bytes, words, form);
    return copy;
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
