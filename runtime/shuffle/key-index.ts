// Open addressing with linear probing, from keys to their ids in a `KeyStore`.
//
// A slot holds the key itself where it fits, and else its hash, so most look-ups touch one cache line. The top bits of
// a hash choose the slot, so growing reads and writes in order. These hashes never leave the table and are unrelated
// to the partitioner's, on which all the keys of a partition agree in part.
import { copyShort } from "../columns/builders.js";
import { RddcError } from "../errors.js";
import { KeyKind, type KeyStore, MAX_INLINE_BYTES, PAGED } from "./key-store.js";

const ABSENT = -1;

const INITIAL_BITS = 4;
const MAX_BITS = 28;
/** A table with more slots than this is taken not to fit the processor's cache. */
const CACHED_BITS = 15;
/** How many slots are fetched together. */
const FETCH_ROWS = 128;

/** For each length of an inline key, which bits of its three words belong to it. */
const INLINE_MASKS = Int32Array.from({ length: 4 * (MAX_INLINE_BYTES + 1) }, (_, index) => {
  const bytes = (index >> 2) - 4 * (index & 3);
  return bytes >= 4 ? -1 : (1 << (8 * Math.max(bytes, 0))) - 1;
});

/** Folds a word into a hash, whose top bits are then well mixed. */
function mix(hash: number, word: number): number {
  return Math.imul((hash ^ (hash >>> 15)) + word, 0x2c1b3c6d);
}

function hashInteger(key: number): number {
  return mix(Math.imul(key, 0x9e3779b1), 0);
}

function hashInline(first: number, second: number, third: number): number {
  return mix(mix(Math.imul(first, 0x9e3779b1), second), third);
}

function hashPaged(view: DataView, start: number, end: number): number {
  let hash = end - start;
  for (let at = start; at < end - 4; at += 4) hash = mix(hash, view.getInt32(at, true));
  return mix(mix(hash, view.getInt32(end - 4, true)), 0);
}

/** What the two indexes share. The last word of a slot is an id plus one, or 0 when the slot is free. */
abstract class Slots {
  protected readonly store: KeyStore;
  protected slots: Int32Array;
  protected shift = 32 - INITIAL_BITS;
  protected readonly homes = new Int32Array(FETCH_ROWS);
  private readonly width: number;
  private room = 1 << (INITIAL_BITS - 1);
  /** Keeps the loads of `fetch` from being optimised away. */
  protected fetched = 0;

  constructor(store: KeyStore, width: number) {
    this.store = store;
    this.width = width;
    this.slots = new Int32Array(width << INITIAL_BITS);
  }

  get byteSize(): number {
    return this.slots.byteLength;
  }

  protected get outgrewCache(): boolean {
    return this.shift < 32 - CACHED_BITS;
  }

  /** JavaScript has no prefetch, but independent loads in a tight loop overlap their cache misses just as well. */
  protected fetch(count: number): void {
    const { slots, homes } = this;
    let sum = 0;
    for (let i = 0; i < count; i++) sum ^= slots[homes[i]];
    this.fetched = sum;
  }

  protected abstract hashOfSlot(slots: Int32Array, at: number): number;

  protected countInsertion(): void {
    if (--this.room === 0) this.grow();
  }

  private grow(): void {
    const { slots: old, width } = this;
    const bits = 33 - this.shift;
    if (bits > MAX_BITS) {
      throw new RddcError("too-many-keys", `One task holds ${this.store.size} keys. Use more partitions.`);
    }
    // A fresh page that is read before it is written faults twice, and the second time stops every thread.
    const slots = (this.slots = new Int32Array(width << bits).fill(0));
    const shift = --this.shift;
    const mask = slots.length - 1;
    // A small table is kept sparse for speed, and a large one fuller for space.
    this.room = Math.floor((1 << bits) * (bits <= CACHED_BITS ? 0.25 : 0.75));
    for (let from = 0; from < old.length; from += width) {
      if (old[from + width - 1] === 0) continue;
      let to = Math.imul(this.hashOfSlot(old, from) >>> shift, width);
      while (slots[to + width - 1] !== 0) to = (to + width) & mask;
      for (let word = 0; word < width; word++) slots[to + word] = old[from + word];
      this.room--;
    }
    if (this.room <= 0) this.grow();
  }
}

/** 32-bit integers. A slot is the key and the id. */
export class IntegerIndex extends Slots {
  constructor(store: KeyStore) {
    super(store, 2);
  }

  find(key: number, insert: boolean): number {
    const { slots } = this;
    for (let at = (hashInteger(key) >>> this.shift) << 1; ; at = (at + 2) & (slots.length - 1)) {
      const entry = slots[at + 1];
      if (entry === 0) return insert ? this.insert(at, key) : ABSENT;
      if (slots[at] === key) return entry - 1;
    }
  }

  /** Brings the slots of some rows, starting at `from`, into the cache. Returns the row after them. */
  prefetch(values: Float64Array, from: number, length: number): number {
    const to = Math.min(from + FETCH_ROWS, length);
    if (!this.outgrewCache) return to;
    const { homes, shift } = this;
    for (let row = from; row < to; row++) homes[row - from] = (hashInteger(values[row] | 0) >>> shift) << 1;
    this.fetch(to - from);
    return to;
  }

  protected hashOfSlot(slots: Int32Array, at: number): number {
    return hashInteger(slots[at]);
  }

  private insert(at: number, key: number): number {
    const id = this.store.add(key, 0, KeyKind.integer);
    this.slots[at] = key;
    this.slots[at + 1] = id + 1;
    this.countInsertion();
    return id;
  }
}

/** Every other key. A slot is the key's three words, as in the store, and the id. A paged key's first word is its hash. */
export class ByteIndex extends Slots {
  private readonly padded = new DataView(new ArrayBuffer(12));
  private readonly hashes = new Int32Array(FETCH_ROWS);
  private lastView: DataView = this.padded;
  /** The last offset in `lastView` from which three words can be read. Asking a view for its length is slow. */
  private lastStart = 0;

  constructor(store: KeyStore) {
    super(store, 4);
  }

  find(kind: number, view: DataView, start: number, end: number, insert: boolean): number {
    const length = end - start;
    if (length > MAX_INLINE_BYTES) return this.findPaged(kind, view, start, end, insert);
    if (view !== this.lastView || start > this.lastStart) return this.findNearEdge(kind, view, start, end, insert);
    return this.findInline(
      view.getInt32(start, true) & INLINE_MASKS[4 * length],
      view.getInt32(start + 4, true) & INLINE_MASKS[4 * length + 1],
      (view.getInt32(start + 8, true) & INLINE_MASKS[4 * length + 2]) | kind | (length << 24),
      insert,
    );
  }

  findInline(first: number, second: number, third: number, insert: boolean): number {
    const { slots } = this;
    for (let at = (hashInline(first, second, third) >>> this.shift) << 2; ; at = (at + 4) & (slots.length - 1)) {
      const entry = slots[at + 3];
      if (entry === 0) return insert ? this.insert(at, first, second, third) : ABSENT;
      if (slots[at] === first && slots[at + 1] === second && slots[at + 2] === third) return entry - 1;
    }
  }

  /** Finds a key that only `matches` can recognise. If it is absent, `pack` gives the bytes to insert. */
  findPacked(keyHash: number, matches: (id: number) => boolean, pack?: () => DataView): number {
    const { slots } = this;
    const hash = hashInteger(keyHash);
    const third = KeyKind.packed | PAGED;
    let at = (hash >>> this.shift) << 2;
    for (; slots[at + 3] !== 0; at = (at + 4) & (slots.length - 1)) {
      if (slots[at] === hash && slots[at + 2] === third && matches(slots[at + 3] - 1)) return slots[at + 3] - 1;
    }
    if (pack === undefined) return ABSENT;
    const bytes = pack();
    return this.insert(at, hash, this.store.keep(bytes, 0, bytes.byteLength), third);
  }

  /** Brings the slots of some rows, starting at `from`, into the cache. Returns the row after them. */
  prefetch(kind: number, view: DataView, offsets: Int32Array, from: number, length: number): number {
    const to = Math.min(from + FETCH_ROWS, length);
    if (!this.outgrewCache || offsets[to] + 12 > view.byteLength) return to;
    for (let row = from; row < to; row++) {
      const start = offsets[row];
      const size = offsets[row + 1] - start;
      const hash =
        size > MAX_INLINE_BYTES
          ? hashPaged(view, start, start + size)
          : hashInline(
              view.getInt32(start, true) & INLINE_MASKS[4 * size],
              view.getInt32(start + 4, true) & INLINE_MASKS[4 * size + 1],
              (view.getInt32(start + 8, true) & INLINE_MASKS[4 * size + 2]) | kind | (size << 24),
            );
      this.hashes[row - from] = hash;
      this.homes[row - from] = (hash >>> this.shift) << 2;
    }
    this.fetch(to - from);
    this.fetchPages(to - from);
    return to;
  }

  /** A paged key in a row's own slot is most often the row's key, and is about to be compared with it. */
  private fetchPages(count: number): void {
    const { slots, homes, store } = this;
    let paged = 0;
    for (let i = 0; i < count; i++) {
      const at = homes[i];
      homes[paged] = slots[at + 1];
      paged += Number(slots[at] === this.hashes[i] && (slots[at + 2] & PAGED) === PAGED);
    }
    let sum = 0;
    for (let i = 0; i < paged; i++) sum ^= store.lengthAt(homes[i]);
    this.fetched = sum;
  }

  protected hashOfSlot(slots: Int32Array, at: number): number {
    return (slots[at + 2] & PAGED) === PAGED ? slots[at] : hashInline(slots[at], slots[at + 1], slots[at + 2]);
  }

  /** An inline key in a view that was not the last, or so near its end that three words cannot be read. */
  private findNearEdge(kind: number, view: DataView, start: number, end: number, insert: boolean): number {
    this.lastView = view;
    this.lastStart = view.byteLength - 12;
    const { padded } = this;
    for (let at = 0; at < 12; at += 4) padded.setInt32(at, 0);
    copyShort(view, start, padded, 0, end - start);
    const third = padded.getInt32(8, true) | kind | ((end - start) << 24);
    return this.findInline(padded.getInt32(0, true), padded.getInt32(4, true), third, insert);
  }

  private findPaged(kind: number, view: DataView, start: number, end: number, insert: boolean): number {
    const { slots, store } = this;
    const hash = hashPaged(view, start, end);
    const third = kind | PAGED;
    for (let at = (hash >>> this.shift) << 2; ; at = (at + 4) & (slots.length - 1)) {
      const entry = slots[at + 3];
      if (entry === 0) return insert ? this.insert(at, hash, store.keep(view, start, end), third) : ABSENT;
      if (slots[at] === hash && slots[at + 2] === third && store.holds(slots[at + 1], view, start, end)) {
        return entry - 1;
      }
    }
  }

  private insert(at: number, first: number, second: number, third: number): number {
    const id = this.store.add(first, second, third);
    const { slots } = this;
    slots[at] = first;
    slots[at + 1] = second;
    slots[at + 2] = third;
    slots[at + 3] = id + 1;
    this.countInsertion();
    return id;
  }
}
