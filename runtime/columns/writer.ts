import type { ValueCodec } from "../codec/types.js";
import { appenderFactory, type Appender } from "./appender.js";
import {
  BooleanBuilder,
  BytesBuilder,
  createBuilders,
  fixedBytes,
  ListBuilder,
  NumberBuilder,
  type Builder,
  type Meter,
} from "./builders.js";
import { countColumns, shapeOf } from "./infer.js";
import { rowReader } from "./reader.js";
import { childShapes, PACKED, tupleShape, widen } from "./shape.js";
import type { ColumnBatch, Shape } from "./types.js";

export const BATCH_BYTES: number = 512 * 1024;
export const BATCH_ROWS: number = 64 * 1024;
/** How many of a writer's first values are searched for odd properties, at some 250 ns for each object. */
export const THOROUGH_ROWS = 4096;
/** Checking items against a shape is far cheaper than finding theirs, so a list's is first guessed from a few. */
const SAMPLED_ITEMS = 64;
/** A batch shorter than this is not ended for the sake of a direct row of another shape. */
const MIN_ROWS = 256;

/** A number, boolean, string or list column, for generated code to fill. Strings and bytes must be well formed. */
export type Leaf = NumberBuilder | BooleanBuilder | BytesBuilder | ListBuilder;

export interface WriterOptions {
  /** Every row is a key and a value, which stay in two columns whatever they hold. */
  readonly pairs?: boolean;
  /** What an error calls a row. */
  readonly label?: string;
}

/** The builders for one shape. */
interface Layout {
  readonly shape: Shape;
  readonly builders: readonly Builder[];
  readonly rowBytes: number;
  /** One for the value; or, for pairs, one for the key and one for the value. Made when first needed. */
  appenders?: readonly Appender[];
}

/** Copies values into columns, and emits them in batches, in order. */
export class ColumnWriter {
  private readonly pairs: boolean;
  private readonly label: string;
  private readonly meter: Meter = { bytes: 0 };
  private readonly layouts = new Map<Shape, Layout>();
  /** That of the rows not yet emitted. */
  private layout: Layout | undefined;
  /** Holds every value that has been appended. It only widens. */
  private settled: Shape | undefined;
  /** That of a direct row which is to join a batch of another shape. */
  private detour: Layout | undefined;
  private rows = 0;
  private thoroughRows = THOROUGH_ROWS;

  constructor(
    readonly codec: ValueCodec,
    private readonly emit: (batch: ColumnBatch) => void,
    options: WriterOptions = {},
  ) {
    this.pairs = options.pairs ?? false;
    this.label = options.label ?? "element";
  }

  append(value: unknown): void {
    if (this.pairs) this.appendPair((value as unknown[])[0], (value as unknown[])[1]);
    else if (!this.tryAppend(value, undefined)) this.widenFor(value, undefined);
  }

  appendPair(key: unknown, value: unknown): void {
    if (!this.pairs) this.append([key, value]);
    else if (!this.tryAppend(key, value)) this.widenFor(key, value);
  }

  /** The builders of a shape's numbers, booleans, strings and lists, depth first. A list comes after its items. */
  leavesFor(shape: Shape): Leaf[] {
    return this.layoutFor(shape).builders.filter((builder): builder is Leaf =>
      [NumberBuilder, BooleanBuilder, BytesBuilder, ListBuilder].some((type) => builder instanceof type),
    );
  }

  /** Push one value to each of the shape's leaves, then call `endRow`. */
  beginRow(shape: Shape): void {
    if (this.layout?.shape !== shape) this.beginOtherRow(this.layoutFor(shape));
  }

  endRow(): void {
    if (this.detour) this.endDetour(this.detour);
    else this.countRow(this.layout!);
  }

  flush(): void {
    const { layout, rows } = this;
    if (!layout) return;
    const column = layout.builders[layout.builders.length - 1].take(rows);
    this.rows = this.meter.bytes = 0;
    if (rows > 0) this.emit({ kind: "columns", length: rows, shape: layout.shape, column });
  }

  private countRow(layout: Layout): void {
    this.meter.bytes += layout.rowBytes;
    if (++this.rows === BATCH_ROWS || this.meter.bytes >= BATCH_BYTES) this.flush();
  }

  private beginOtherRow(layout: Layout): void {
    // Where direct rows and misfits alternate, a batch for each would be far slower than a detour through a value.
    if (this.rows > 0 && this.rows < MIN_ROWS) this.detour = layout;
    else this.switchTo(layout);
  }

  private endDetour({ builders, shape }: Layout): void {
    this.detour = undefined;
    this.append(rowReader(builders[builders.length - 1].take(1), shape, this.codec)(0));
  }

  private switchTo(layout: Layout): void {
    this.flush();
    this.layout = layout;
  }

  /** After a false, the batch must end: its builders may hold half a row. */
  private tryAppend(first: unknown, second: unknown): boolean {
    const { layout } = this;
    if (!layout) return false;
    const appenders = (layout.appenders ??= this.createAppenders(layout));
    const thorough = this.thoroughRows > 0;
    if (thorough) this.thoroughRows--;
    try {
      if (appenders[0](first, thorough) !== "exact") return false;
      if (this.pairs && appenders[1](second, thorough) !== "exact") return false;
    } catch (error) {
      this.flush();
      // A packed column does not know where in the row it is, but packing the whole row names the path.
      this.codec.pack(this.pairs ? [first, second] : first, this.label);
      throw error;
    }
    this.countRow(layout);
    return true;
  }

  private widenFor(first: unknown, second: unknown): void {
    for (const shape of this.widerShapes(first, second)) {
      this.settled = shape;
      this.switchTo(this.layoutFor(shape));
      if (this.tryAppend(first, second)) return;
    }
  }

  /** Even the second can fail, as getters may give other values each time. Everything fits the last. */
  private *widerShapes(first: unknown, second: unknown): Generator<Shape> {
    const whole = (part: (value: unknown) => Shape): Shape =>
      this.pairs ? tupleShape([part(first), part(second)]) : part(first);
    for (const maxItems of [SAMPLED_ITEMS, Infinity]) {
      const own = whole((value) => shapeOf(value, this.codec.classes, maxItems));
      yield [this.layout?.shape, this.settled].reduce<Shape>((a, b) => (b ? widen(a, b) : a), own);
    }
    yield whole(() => PACKED);
  }

  private layoutFor(shape: Shape): Layout {
    let layout = this.layouts.get(shape);
    if (!layout) {
      layout = {
        shape,
        builders: createBuilders(shape, this.meter),
        rowBytes: fixedBytes(shape),
        appenders: undefined,
      };
      this.layouts.set(shape, layout);
    }
    return layout;
  }

  private createAppenders({ shape, builders }: Layout): Appender[] {
    let first = 0;
    return (this.pairs ? childShapes(shape) : [shape]).map((part) =>
      appenderFactory(part)(builders.slice(first, (first += countColumns(part))), this.codec, this.label),
    );
  }
}
