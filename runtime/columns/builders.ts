// Growing columns. A builder keeps its buffers from batch to batch; `take` copies out what has been written.
import { RddcError } from "../errors.js";
import { childShapes } from "./shape.js";
import type { Column, Shape } from "./types.js";

/** The bytes in a batch so far. Builders add what varies from row to row; the writer adds the rest. */
export interface Meter {
  bytes: number;
}

export interface Builder {
  /** Adds a row that will never be read. */
  blank(): void;
  /** The first `rows` rows. Any after them, such as half of a value that turned out not to fit, are dropped. */
  take(rows: number): Column;
}

/** Small enough for V8 to keep on its heap, which makes a tiny batch cheap. */
const FIRST_CAPACITY = 8;
const MAX_OFFSET = 2 ** 31 - 1;
/** Past this length, a call to native code is faster than a loop. */
const MAX_LOOPED_LENGTH = 40;

function grown<T extends Float64Array | Int32Array | Uint8Array>(array: T): T {
  const larger = new (array.constructor as new (length: number) => T)(array.length * (array.length < 4096 ? 8 : 2));
  larger.set(array);
  return larger;
}

export function checkOffset(offset: number): number {
  if (offset <= MAX_OFFSET) return offset;
  throw new RddcError("value-too-large", "One element takes more than 2 GB. Split it into several elements.");
}

export class NumberBuilder implements Builder {
  private values = new Float64Array(FIRST_CAPACITY);
  private length = 0;

  push(value: number): void {
    if (this.length === this.values.length) this.values = grown(this.values);
    this.values[this.length++] = value;
  }

  blank(): void {
    this.push(0);
  }

  take(rows: number): Column {
    this.length = 0;
    return { kind: "number", values: this.values.slice(0, rows) };
  }
}

export class BooleanBuilder implements Builder {
  private values = new Uint8Array(FIRST_CAPACITY);
  private length = 0;

  push(value: boolean | number): void {
    if (this.length === this.values.length) this.values = grown(this.values);
    this.values[this.length++] = +value;
  }

  blank(): void {
    this.push(0);
  }

  take(rows: number): Column & { kind: "boolean" } {
    this.length = 0;
    return { kind: "boolean", values: this.values.slice(0, rows) };
  }
}

/** For rows of varying size. */
class OffsetBuilder {
  private offsets = new Int32Array(FIRST_CAPACITY);
  private length = 0;
  protected end = 0;

  constructor(private readonly meter: Meter) {}

  /** Ends a row of `size` units, which take `bytes`. */
  protected endRow(size: number, bytes: number): void {
    if (++this.length === this.offsets.length) this.offsets = grown(this.offsets);
    this.offsets[this.length] = this.end += size;
    this.meter.bytes += bytes;
  }

  blank(): void {
    this.endRow(0, 0);
  }

  protected takeOffsets(rows: number): Int32Array {
    this.length = this.end = 0;
    return this.offsets.slice(0, rows + 1);
  }
}

const NO_BYTES = Buffer.alloc(0);
const NO_VIEW = new DataView(new ArrayBuffer(0));

export class BytesBuilder extends OffsetBuilder implements Builder {
  private bytes: Buffer = NO_BYTES;
  private view: DataView = NO_VIEW;

  constructor(
    private readonly kind: "string" | "packed",
    meter: Meter,
  ) {
    super(meter);
  }

  /** False, with nothing added, if the text has a lone surrogate. */
  push(text: string): boolean {
    const length = text.length;
    if (length <= MAX_LOOPED_LENGTH) {
      this.reserve(length);
      const { bytes, end } = this;
      let units = 0;
      for (let i = 0; i < length; i++) units |= bytes[end + i] = text.charCodeAt(i);
      if (units < 0x80) {
        this.endRow(length, length);
        return true;
      }
    }
    if (!text.isWellFormed()) return false;
    this.reserve(length < 4096 ? length * 3 : Buffer.byteLength(text));
    const size = this.bytes.write(text, this.end);
    this.endRow(size, size);
    return true;
  }

  pushBytes(source: DataView, start: number, end: number): void {
    const size = end - start;
    if (size > 4 * MAX_LOOPED_LENGTH)
      return this.pushArray(new Uint8Array(source.buffer, source.byteOffset + start, size));
    this.reserve(size);
    copyShort(source, start, this.view, this.end, size);
    this.endRow(size, size);
  }

  pushArray(source: Uint8Array): void {
    this.reserve(source.length);
    this.bytes.set(source, this.end);
    this.endRow(source.length, source.length);
  }

  private reserve(size: number): void {
    if (this.end + size > this.bytes.length) this.grow(checkOffset(this.end + size));
  }

  private grow(needed: number): void {
    const bytes = Buffer.allocUnsafe(Math.min(Math.max(needed, this.bytes.length * 2, 256), MAX_OFFSET));
    this.bytes.copy(bytes, 0, 0, this.end);
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }

  take(rows: number): Column {
    const offsets = this.takeOffsets(rows);
    return { kind: this.kind, offsets, bytes: Buffer.from(this.bytes.subarray(0, offsets[rows])) };
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Four bytes a step; the last step overlaps the one before it. */
export function copyShort(source: DataView, from: number, target: DataView, to: number, size: number): void {
  if (size < 4) {
    for (let i = 0; i < size; i++) target.setUint8(to + i, source.getUint8(from + i));
    return;
  }
  const last = size - 4;
  for (let i = 0; i < last; i += 4) target.setInt32(to + i, source.getInt32(from + i, true), true);
  target.setInt32(to + last, source.getInt32(from + last, true), true);
}

export class ListBuilder extends OffsetBuilder implements Builder {
  constructor(
    private readonly item: Builder,
    private readonly itemBytes: number,
    meter: Meter,
  ) {
    super(meter);
  }

  /** Ends a list, whose `length` items have been added. */
  push(length: number): void {
    checkOffset(this.end + length);
    this.endRow(length, length * this.itemBytes);
  }

  take(rows: number): Column {
    const offsets = this.takeOffsets(rows);
    return { kind: "list", offsets, item: this.item.take(offsets[rows]) };
  }
}

class OptionalBuilder implements Builder {
  private readonly tags = new BooleanBuilder();

  constructor(private readonly item: Builder) {}

  /** Marks a row that has been added to the item. */
  present(): void {
    this.tags.push(0);
  }

  absent(value: null | undefined): void {
    this.tags.push(value === null ? 2 : 1);
    this.item.blank();
  }

  blank(): void {
    this.absent(undefined);
  }

  take(rows: number): Column {
    return { kind: "optional", tags: this.tags.take(rows).values, item: this.item.take(rows) };
  }
}

/** Tuples, records and wrapped values have no data of their own. */
class GroupBuilder implements Builder {
  constructor(
    private readonly shape: Shape,
    private readonly items: readonly Builder[],
  ) {}

  blank(): void {
    for (const item of this.items) item.blank();
  }

  take(rows: number): Column {
    return groupColumn(
      this.shape,
      this.items.map((item) => item.take(rows)),
    );
  }
}

/** A tuple, record or wrapped column, like `model`, of other parts. */
export function groupColumn(model: Shape | Column, items: readonly Column[]): Column {
  if (model.kind === "record") return { kind: "record", names: model.names, items };
  return model.kind === "wrapped" ? { kind: "wrapped", item: items[0] } : { kind: "tuple", items };
}

/** What each row takes, without its text, packed bytes and list items. */
export function fixedBytes(shape: Shape): number {
  if (shape.kind === "number") return 8;
  if (shape.kind === "string" || shape.kind === "packed" || shape.kind === "list") return 4;
  const own = shape.kind === "boolean" || shape.kind === "optional" ? 1 : 0;
  return childShapes(shape).reduce((sum, child) => sum + fixedBytes(child), own);
}

/** The builders of a shape and of all its parts, each after its parts; so the last is the whole. */
export function createBuilders(shape: Shape, meter: Meter, all: Builder[] = []): Builder[] {
  const parts = childShapes(shape).map((child) => createBuilders(child, meter, all)[all.length - 1]);
  all.push(createBuilder(shape, parts, meter));
  return all;
}

function createBuilder(shape: Shape, parts: readonly Builder[], meter: Meter): Builder {
  switch (shape.kind) {
    case "number":
      return new NumberBuilder();
    case "boolean":
      return new BooleanBuilder();
    case "string":
    case "packed":
      return new BytesBuilder(shape.kind, meter);
    case "list":
      return new ListBuilder(parts[0], fixedBytes(shape.item), meter);
    case "optional":
      return new OptionalBuilder(parts[0]);
    default:
      return new GroupBuilder(shape, parts);
  }
}
