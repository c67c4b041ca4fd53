// The keys of a table, by id. Each is three words. The top byte of the third holds its kind and its length: up to
// 11 bytes lie in the words themselves, and a longer key lies in a page, at the address in the second word.
import { copyShort, viewOf } from "../columns/builders.js";

export const KeyKind = {
  integer: 0 << 28,
  double: 1 << 28,
  text: 2 << 28,
  /** Spelled by `KeyEncoder`. */
  composite: 3 << 28,
  /** Packed by the codec. */
  packed: 4 << 28,
} as const;

export const MAX_INLINE_BYTES = 11;
export const PAGED = 15 << 24;
const KIND_MASK = 7 << 28;

/** An address is a page's number and a word within it. */
const WORD_BITS = 18;
const WORD_MASK = (1 << WORD_BITS) - 1;
const PAGE_BYTES = 4 << WORD_BITS;

export class KeyStore {
  size = 0;
  private words: DataView = new DataView(new ArrayBuffer(12 * 16));
  private capacity = 16;
  private readonly pages: DataView[] = [];
  private pageUsed = 0;
  private pageSize = 0;
  private pagedBytes = 0;

  get byteSize(): number {
    return 12 * this.capacity + this.pagedBytes;
  }

  /** Returns the new key's id. */
  add(first: number, second: number, third: number): number {
    if (this.size === this.capacity) this.grow();
    this.set(this.size, first, second, third);
    return this.size++;
  }

  set(id: number, first: number, second: number, third: number): void {
    this.words.setInt32(12 * id, first, true);
    this.words.setInt32(12 * id + 4, second, true);
    this.words.setInt32(12 * id + 8, third, true);
  }

  /** Copies bytes into a page, after their length, and returns their address. */
  keep(view: DataView, start: number, end: number): number {
    const needed = (4 + end - start + 3) & ~3;
    if (this.pageUsed + needed > this.pageSize) {
      this.pageSize = Math.max(needed, Math.min(PAGE_BYTES, Math.max(256, this.pagedBytes)));
      this.pages.push(new DataView(new ArrayBuffer(this.pageSize)));
      this.pagedBytes += this.pageSize;
      this.pageUsed = 0;
    }
    const page = this.pages.length - 1;
    const at = this.pageUsed;
    this.pages[page].setInt32(at, end - start, true);
    copyShort(view, start, this.pages[page], at + 4, end - start);
    this.pageUsed += needed;
    return (page << WORD_BITS) | (at >> 2);
  }

  lengthAt(address: number): number {
    return this.pages[address >>> WORD_BITS].getInt32((address & WORD_MASK) << 2, true);
  }

  /** Whether the bytes at `address` are these, of which there are at least four. */
  holds(address: number, view: DataView, start: number, end: number): boolean {
    const page = this.pages[address >>> WORD_BITS];
    const at = ((address & WORD_MASK) << 2) + 4;
    const last = end - start - 4;
    if (page.getInt32(at - 4, true) !== end - start) return false;
    for (let i = 0; i < last; i += 4) {
      if (page.getInt32(at + i, true) !== view.getInt32(start + i, true)) return false;
    }
    return page.getInt32(at + last, true) === view.getInt32(start + last, true);
  }

  kindOf(id: number): number {
    return this.words.getInt32(12 * id + 8, true) & KIND_MASK;
  }

  /** The value of an integer or a double. */
  numberAt(id: number): number {
    const { words } = this;
    return this.kindOf(id) === KeyKind.integer ? words.getInt32(12 * id, true) : words.getFloat64(12 * id, true);
  }

  // The bytes of any other key are `lengthOf(id)` of `viewAt(id)`, from `startOf(id)`.

  viewAt(id: number): DataView {
    return this.isPaged(id) ? this.pages[this.addressOf(id) >>> WORD_BITS] : this.words;
  }

  startOf(id: number): number {
    return this.isPaged(id) ? ((this.addressOf(id) & WORD_MASK) << 2) + 4 : 12 * id;
  }

  lengthOf(id: number): number {
    if (this.isPaged(id)) return this.lengthAt(this.addressOf(id));
    return this.words.getUint8(12 * id + 11) & 15;
  }

  bytesAt(id: number): Buffer {
    return Buffer.from(this.viewAt(id).buffer, this.startOf(id), this.lengthOf(id));
  }

  private isPaged(id: number): boolean {
    return (this.words.getInt32(12 * id + 8, true) & PAGED) === PAGED;
  }

  private addressOf(id: number): number {
    return this.words.getInt32(12 * id + 4, true);
  }

  private grow(): void {
    this.capacity *= 2;
    const larger = new Uint8Array(12 * this.capacity);
    larger.set(new Uint8Array(this.words.buffer));
    this.words = viewOf(larger);
  }
}
