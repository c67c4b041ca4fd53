// Spells keys as bytes, so that two keys are equal exactly when their spellings are. It covers primitives, Dates, and
// arrays and plain objects of those. A spelling can be read back, but it forgets what equality ignores, such as -0.
import { copyShort, viewOf } from "../columns/builders.js";
import { type KeyLayout, RecordLayouts } from "./key-layouts.js";

/** The first four carry a count in their low five bits; from `LARGE_COUNT` up, the count follows. */
const Tag = {
  text: 0x00,
  /** UTF-16, for a string with a lone surrogate. */
  units: 0x20,
  tuple: 0x40,
  record: 0x60,
  false: 0x80,
  true: 0x81,
  null: 0x82,
  undefined: 0x83,
  integer: 0x84,
  double: 0x85,
  bigint: 0x86,
  date: 0x87,
} as const;

const LARGE_COUNT = 0x1f;
const MAX_HEADER_BYTES = 5;
/** Deeper keys, and so cyclic ones, are not spelled. */
export const MAX_SPELLED_DEPTH = 32;
/** Past this many characters, the native encoder is faster than a loop. */
const MAX_COPIED_LENGTH = 30;
const INITIAL_BYTES = 256;

export class KeyEncoder {
  readonly layouts = new RecordLayouts();
  length = 0;
  /** Whether reading the spelling back would give a key that differs from the one given, though equal to it. */
  lossy = false;
  private bytes = Buffer.alloc(INITIAL_BYTES);
  private capacity = INITIAL_BYTES;
  view = viewOf(this.bytes);

  reset(): void {
    this.length = 0;
    this.lossy = false;
  }

  /** The UTF-8 of a whole key, with no tag. False if it has a lone surrogate. */
  bareString(text: string): boolean {
    this.length = 0;
    if (this.copyAscii(text, 0)) return true;
    if (!text.isWellFormed()) return false;
    this.reserve(Buffer.byteLength(text));
    this.length = this.bytes.write(text);
    return true;
  }

  /**
   * `begin` and `number` spell a key as it is, and set `lossy` where that is not the spelling of its equals.
   * The caller then reads the key back and gives it to `value`.
   */
  begin(layout: KeyLayout): void {
    if (layout.code !== layout.canonicalCode) this.lossy = true;
    this.header(layout.names === undefined ? Tag.tuple : Tag.record, layout.code);
  }

  number(value: number): void {
    this.reserve(9);
    if ((value | 0) !== value) return this.double(Tag.double, value);
    if (value === 0 && 1 / value < 0) {
      this.lossy = true;
      return this.double(Tag.double, value);
    }
    this.view.setUint8(this.length, Tag.integer);
    this.view.setInt32(this.length + 1, value, true);
    this.length += 5;
  }

  boolean(value: boolean): void {
    this.tag(value ? Tag.true : Tag.false);
  }

  text(view: DataView, start: number, end: number): void {
    const size = end - start;
    this.reserve(MAX_HEADER_BYTES + size);
    const at = this.writeHeader(Tag.text, size);
    copyShort(view, start, this.view, at, size);
    this.length = at + size;
  }

  string(text: string): void {
    const at = this.length;
    if (this.copyAscii(text, at + 1)) return this.view.setUint8(at, Tag.text | text.length);
    const encoding = text.isWellFormed() ? "utf8" : "utf16le";
    const size = Buffer.byteLength(text, encoding);
    this.header(encoding === "utf8" ? Tag.text : Tag.units, size);
    this.reserve(size);
    this.length += this.bytes.write(text, this.length, encoding);
  }

  /** Spells a key as all its equals are spelled. False if it has no spelling; then neither have they. */
  value(key: unknown, depth: number): boolean {
    if (typeof key === "string") this.string(key);
    else if (typeof key === "number") {
      if (Object.is(key, -0)) this.lossy = true;
      this.number(key + 0);
    } else if (typeof key === "boolean") this.boolean(key);
    else if (key === undefined) this.tag(Tag.undefined);
    else if (key === null) this.tag(Tag.null);
    else if (typeof key === "bigint") {
      this.tag(Tag.bigint);
      this.string(key.toString());
    } else return typeof key === "object" && depth < MAX_SPELLED_DEPTH && this.object(key, depth + 1);
    return true;
  }

  /** The key that is spelled at `start`. */
  read(view: DataView, start: number): unknown {
    return new KeyReader(this.layouts, view, start).read();
  }

  private object(key: object, depth: number): boolean {
    const prototype: unknown = Object.getPrototypeOf(key);
    if (Array.isArray(key)) {
      if ((key as Partial<RegExpMatchArray>).index !== undefined || prototype !== Array.prototype) this.lossy = true;
      this.header(Tag.tuple, key.length);
      for (let i = 0; i < key.length; i++) {
        if (key[i] === undefined && !(i in key)) this.lossy = true;
        if (!this.value(key[i], depth)) return false;
      }
      return true;
    }
    if (prototype === Object.prototype || prototype === null) {
      const names = Object.keys(key);
      const { order, code, canonicalCode } = this.layouts.of(names);
      if (prototype === null || code !== canonicalCode) this.lossy = true;
      this.header(Tag.record, canonicalCode);
      for (const index of order) if (!this.value((key as Record<string, unknown>)[names[index]], depth)) return false;
      return true;
    }
    if (!(key instanceof Date)) return false;
    if (prototype !== Date.prototype) this.lossy = true;
    this.reserve(9);
    this.double(Tag.date, key.getTime());
    return true;
  }

  /** Copies a short ASCII string to `at`, and moves past it. False for any other. */
  private copyAscii(text: string, at: number): boolean {
    if (text.length > MAX_COPIED_LENGTH) return false;
    this.reserve(MAX_COPIED_LENGTH + 1);
    const { bytes } = this;
    let units = 0;
    for (let i = 0; i < text.length; i++) units |= bytes[at + i] = text.charCodeAt(i);
    if (units >= 0x80) return false;
    this.length = at + text.length;
    return true;
  }

  private double(tag: number, value: number): void {
    this.view.setUint8(this.length, tag);
    // NaN has many bit patterns.
    if (value === value) this.view.setFloat64(this.length + 1, value, true);
    else this.view.setBigInt64(this.length + 1, 0x7ff8_0000_0000_0000n, true);
    this.length += 9;
  }

  private tag(tag: number): void {
    this.reserve(1);
    this.view.setUint8(this.length++, tag);
  }

  private header(tag: number, count: number): void {
    this.reserve(MAX_HEADER_BYTES);
    this.length = this.writeHeader(tag, count);
  }

  /** Returns where it ends. */
  private writeHeader(tag: number, count: number): number {
    const { view, length } = this;
    view.setUint8(length, tag | Math.min(count, LARGE_COUNT));
    if (count < LARGE_COUNT) return length + 1;
    view.setInt32(length + 1, count, true);
    return length + MAX_HEADER_BYTES;
  }

  private reserve(count: number): void {
    if (this.length + count > this.capacity) this.grow(count);
  }

  private grow(count: number): void {
    this.capacity = Math.max(2 * this.capacity, this.length + count);
    this.bytes = Buffer.concat([this.bytes.subarray(0, this.length)], this.capacity);
    this.view = viewOf(this.bytes);
  }
}

class KeyReader {
  private readonly layouts: RecordLayouts;
  private readonly view: DataView;
  private at: number;

  constructor(layouts: RecordLayouts, view: DataView, at: number) {
    this.layouts = layouts;
    this.view = view;
    this.at = at;
  }

  read(): unknown {
    const { view } = this;
    const tag = view.getUint8(this.advance(1));
    switch (tag) {
      case Tag.false:
      case Tag.true:
        return tag === Tag.true;
      case Tag.null:
        return null;
      case Tag.undefined:
        return undefined;
      case Tag.integer:
        return view.getInt32(this.advance(4), true);
      case Tag.double:
        return view.getFloat64(this.advance(8), true);
      case Tag.date:
        return new Date(view.getFloat64(this.advance(8), true));
      case Tag.bigint:
        return BigInt(this.read() as string);
      default: {
        const count = (tag & LARGE_COUNT) < LARGE_COUNT ? tag & LARGE_COUNT : view.getInt32(this.advance(4), true);
        return this.readCounted(tag & ~LARGE_COUNT, count);
      }
    }
  }

  private readCounted(tag: number, count: number): unknown {
    if (tag === Tag.text) return readText(this.view, this.advance(count), count);
    if (tag === Tag.units) {
      return Buffer.from(this.view.buffer, this.view.byteOffset + this.advance(count), count).toString("utf16le");
    }
    const items: unknown[] = [];
    if (tag === Tag.tuple) {
      for (let i = 0; i < count; i++) items.push(this.read());
      return items;
    }
    const { order, names } = this.layouts.at(count);
    for (const index of order) items[index] = this.read();
    return Object.fromEntries(names!.map((name, index) => [name, items[index]]));
  }

  private advance(count: number): number {
    return (this.at += count) - count;
  }
}

/** V8 joins strings up to this length by copying, which beats a call to the native decoder. */
const MAX_JOINED_LENGTH = 12;

export function readText(view: DataView, start: number, length: number): string {
  if (length <= MAX_JOINED_LENGTH) {
    let text = "";
    for (let at = start; at < start + length && view.getInt8(at) >= 0; at++) {
      text += String.fromCharCode(view.getUint8(at));
    }
    if (text.length === length) return text;
  }
  return Buffer.from(view.buffer, view.byteOffset + start, length).toString();
}
