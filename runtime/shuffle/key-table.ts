// Gives keys dense ids.
//
// Laws:
// - Two keys have the same id exactly when `keysEqual` holds, by whichever route each of them came.
// - Ids count from 0 in order of first appearance, and `keyAt` gives a key as it first appeared.
// - Keys are copied into typed arrays. None is held on the heap, and `byteSize` is what has been allocated.
import type { ValueCodec } from "../codec/types.js";
import { copyShort, viewOf } from "../columns/builders.js";
import { concatBatches } from "../columns/gather.js";
import { rowReader } from "../columns/reader.js";
import { NUMBER, STRING } from "../columns/shape.js";
import type { Column, ColumnBatch, Shape } from "../columns/types.js";
import { hasPackedPart } from "../columns/infer.js";
import { ColumnWriter, THOROUGH_ROWS } from "../columns/writer.js";
import { keysEqual } from "../keys/equal.js";
import { hashKey } from "../keys/hash.js";
import { KeyEncoder, MAX_SPELLED_DEPTH, readText } from "./key-encoder.js";
import { ByteIndex, IntegerIndex } from "./key-index.js";
import { type KeyLayout, tupleLayout } from "./key-layouts.js";
import { KeyKind, KeyStore, PAGED } from "./key-store.js";

export type { KeyLayout };

const NAN_HIGH_WORD = 0x7ff80000;

export class KeyTable {
  private readonly codec: ValueCodec;
  private readonly encoder = new KeyEncoder();
  private readonly bits = new DataView(new ArrayBuffer(8));
  private store = new KeyStore();
  private integers = new IntegerIndex(this.store);
  private others = new ByteIndex(this.store);

  constructor(codec: ValueCodec) {
    this.codec = codec;
  }

  get size(): number {
    return this.store.size;
  }

  get byteSize(): number {
    return this.store.byteSize + this.integers.byteSize + this.others.byteSize + this.encoder.layouts.byteSize;
  }

  /** Forgets every key and frees its memory. Layouts stay valid. */
  clear(): void {
    this.store = new KeyStore();
    this.integers = new IntegerIndex(this.store);
    this.others = new ByteIndex(this.store);
    this.encoder.layouts.clear();
  }

  idOf(key: unknown): number {
    return this.find(key, true);
  }

  idOfNumber(key: number): number {
    return this.findNumber(key, true);
  }

  idOfString(key: string): number {
    return this.findString(key, true);
  }

  /** The bytes must be valid UTF-8. */
  idOfText(view: DataView, start: number, end: number): number {
    return this.others.find(KeyKind.text, view, start, end, true);
  }

  /** For `beginKey`: the form of a tuple of this length, or of a record with these names. */
  layout(form: number | readonly string[]): KeyLayout {
    return typeof form === "number" ? tupleLayout(form) : this.encoder.layouts.pin(form);
  }

  /** Starts a key whose fields are then pushed in `layout.order`. A key that is never ended leaves no trace. */
  beginKey(layout: KeyLayout): void {
    this.encoder.reset();
    this.encoder.begin(layout);
  }

  pushNumber(field: number): void {
    this.encoder.number(field);
  }

  pushText(view: DataView, start: number, end: number): void {
    this.encoder.text(view, start, end);
  }

  pushString(field: string): void {
    this.encoder.string(field);
  }

  pushBoolean(field: boolean): void {
    this.encoder.boolean(field);
  }

  endKey(): number {
    return this.findPushed(true);
  }

  /** The id of each row. On a large table this is much faster than a call for each, since it overlaps cache misses. */
  idsOf(column: Column, shape: Shape, length: number): Int32Array {
    return this.findRows(column, shape, length, true);
  }

  /** As `idsOf`, but a key that the table lacks gets -1. */
  findAll(column: Column, shape: Shape, length: number): Int32Array {
    return this.findRows(column, shape, length, false);
  }

  /** A fresh copy of the key. */
  keyAt(id: number): unknown {
    const { store } = this;
    switch (store.kindOf(id)) {
      case KeyKind.text:
        return readText(store.viewAt(id), store.startOf(id), store.lengthOf(id));
      case KeyKind.composite:
        return this.encoder.read(store.viewAt(id), store.startOf(id));
      case KeyKind.packed:
        return this.codec.unpack(store.bytesAt(id));
      default:
        return store.numberAt(id);
    }
  }

  /** About how many bytes the key takes in a column. */
  bytesOf(id: number): number {
    return this.store.kindOf(id) <= KeyKind.double ? 8 : 4 + this.store.lengthOf(id);
  }

  keyColumn(from: number, to: number): { shape: Shape; column: Column } {
    const { store } = this;
    let numbers = 0;
    let texts = 0;
    for (let id = from; id < to; id++) {
      if (store.kindOf(id) <= KeyKind.double) numbers++;
      else if (store.kindOf(id) === KeyKind.text) texts++;
    }
    if (numbers === to - from) {
      const values = new Float64Array(to - from);
      for (let id = from; id < to; id++) values[id - from] = store.numberAt(id);
      return { shape: NUMBER, column: { kind: "number", values } };
    }
    if (texts === to - from) return { shape: STRING, column: this.textColumn(from, to) };
    const batches: ColumnBatch[] = [];
    const writer = new ColumnWriter(this.codec, (batch) => batches.push(batch), { label: "key" });
    for (let id = from; id < to; id++) writer.append(this.keyAt(id));
    writer.flush();
    return concatBatches(batches, this.codec);
  }

  private textColumn(from: number, to: number): Column {
    const { store } = this;
    const offsets = new Int32Array(to - from + 1);
    for (let id = from; id < to; id++) offsets[id - from + 1] = offsets[id - from] + store.lengthOf(id);
    const bytes = Buffer.allocUnsafeSlow(offsets[to - from]);
    const view = viewOf(bytes);
    for (let id = from; id < to; id++) {
      const at = offsets[id - from];
      copyShort(store.viewAt(id), store.startOf(id), view, at, offsets[id - from + 1] - at);
    }
    return { kind: "string", offsets, bytes };
  }

  private find(key: unknown, insert: boolean): number {
    if (typeof key === "string") return this.findString(key, insert);
    if (typeof key === "number") return this.findNumber(key, insert);
    return this.findComposite(key, insert);
  }

  private findNumber(key: number, insert: boolean): number {
    const integer = key | 0;
    if (integer === key && (integer !== 0 || 1 / key > 0)) return this.integers.find(integer, insert);
    return this.findDouble(key, insert);
  }

  private findDouble(key: number, insert: boolean): number {
    if (key !== key) return this.others.findInline(0, NAN_HIGH_WORD, KeyKind.double, insert);
    const { bits, size } = this;
    bits.setFloat64(0, key, true);
    const low = bits.getInt32(0, true);
    const high = bits.getInt32(4, true);
    if (key !== 0) return this.others.findInline(low, high, KeyKind.double, insert);
    // -0 is found as 0, and remembered as it came.
    const id = this.integers.find(0, insert);
    if (id === size) this.store.set(id, low, high, KeyKind.double);
    return id;
  }

  private findString(key: string, insert: boolean): number {
    const { encoder } = this;
    if (!encoder.bareString(key)) return this.findComposite(key, insert);
    return this.others.find(KeyKind.text, encoder.view, 0, encoder.length, insert);
  }

  private findComposite(key: unknown, insert: boolean): number {
    const { encoder, store, size } = this;
    const pack = (): DataView => viewOf(this.codec.pack(key, "key"));
    encoder.reset();
    if (!encoder.value(key, 0)) {
      return this.others.findPacked(hashKey(key), (id) => keysEqual(this.keyAt(id), key), insert ? pack : undefined);
    }
    const id = this.others.find(KeyKind.composite, encoder.view, 0, encoder.length, insert);
    if (id === size && (encoder.lossy || (id < THOROUGH_ROWS && hasPackedPart(key)))) {
      const bytes = pack();
      store.set(id, 0, store.keep(bytes, 0, bytes.byteLength), KeyKind.packed | PAGED);
    }
    return id;
  }

  private findPushed(insert: boolean): number {
    const { encoder } = this;
    if (encoder.lossy) return this.findComposite(encoder.read(encoder.view, 0), insert);
    return this.others.find(KeyKind.composite, encoder.view, 0, encoder.length, insert);
  }

  private findRows(column: Column, shape: Shape, length: number, insert: boolean): Int32Array {
    const ids = new Int32Array(length);
    if (column.kind === "number") this.findNumbers(column.values, ids, insert);
    else if (column.kind === "string") this.findTexts(viewOf(column.bytes), column.offsets, ids, insert);
    else {
      const spell = this.speller(column, 0);
      if (spell === undefined) {
        const read = rowReader(column, shape, this.codec);
        for (let row = 0; row < length; row++) ids[row] = this.find(read(row), insert);
        return ids;
      }
      for (let row = 0; row < length; row++) {
        this.encoder.reset();
        spell(row);
        ids[row] = this.findPushed(insert);
      }
    }
    return ids;
  }

  private findNumbers(values: Float64Array, ids: Int32Array, insert: boolean): void {
    for (let row = 0; row < ids.length;) {
      const end = this.integers.prefetch(values, row, ids.length);
      for (; row < end; row++) ids[row] = this.findNumber(values[row], insert);
    }
  }

  private findTexts(view: DataView, offsets: Int32Array, ids: Int32Array, insert: boolean): void {
    const { others } = this;
    for (let row = 0; row < ids.length;) {
      const end = others.prefetch(KeyKind.text, view, offsets, row, ids.length);
      for (; row < end; row++) ids[row] = others.find(KeyKind.text, view, offsets[row], offsets[row + 1], insert);
    }
  }

  /** Spells rows straight from their columns, where those are tuples and records of numbers, strings and booleans. */
  private speller(column: Column, depth: number): ((row: number) => void) | undefined {
    const { encoder } = this;
    if (depth >= MAX_SPELLED_DEPTH) return undefined;
    if (column.kind === "number") return (row) => encoder.number(column.values[row]);
    if (column.kind === "boolean") return (row) => encoder.boolean(column.values[row] !== 0);
    if (column.kind === "string") {
      const view = viewOf(column.bytes);
      return (row) => encoder.text(view, column.offsets[row], column.offsets[row + 1]);
    }
    if (column.kind !== "tuple" && column.kind !== "record") return undefined;
    const layout = column.kind === "tuple" ? tupleLayout(column.items.length) : encoder.layouts.of(column.names);
    const fields = layout.order.map((index) => this.speller(column.items[index], depth + 1));
    if (!fields.every((field) => field !== undefined)) return undefined;
    return (row) => {
      encoder.begin(layout);
      for (let i = 0; i < fields.length; i++) fields[i](row);
    };
  }
}
