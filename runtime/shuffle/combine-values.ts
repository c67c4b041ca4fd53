// The running value of each key. Generated loops read and write the arrays directly.
import { shapeOf } from "../columns/infer.js";
import { NUMBER } from "../columns/shape.js";
import type { Shape } from "../columns/types.js";

export const EMPTY: number = 0;
/** The value is spread over a row of `numbers` and one of `strings`. */
export const FLAT: number = 1;
const BOXED = 2;

/** The kinds of a value's leaves, depth first, if it holds nothing but numbers and strings. */
export function flatLeaves(shape: Shape): ("number" | "string")[] | undefined {
  if (shape.kind === "number" || shape.kind === "string") return [shape.kind];
  if (!("items" in shape) || shape.items.length === 0) return undefined;
  const parts = shape.items.map(flatLeaves);
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

export class CombinedValues {
  /** By id. There is always room for the next new key. */
  states: Uint8Array = new Uint8Array(2);
  numbers: Float64Array = new Float64Array(0);
  strings: string[] = [];
  /** That of the flat values. Any value of another shape is boxed. */
  shape: Shape | undefined = undefined;
  /** Every id below this is FLAT, which spares a loop the read of `states`, a likely cache miss. */
  flatBelow: number = 0;
  /** How many numbers a flat value has, and how many strings. */
  protected width: number = 0;
  protected stringWidth: number = 0;
  protected boxed: unknown[] = [];
  protected boxedCount: number = 0;
  private cursor = 0;
  private stringCursor = 0;

  /** Only an empty table can be given a shape. */
  get isEmpty(): boolean {
    return this.states[0] === EMPTY;
  }

  useShape(shape: Shape): void {
    if (shape === this.shape) return;
    this.shape = shape;
    const leaves = flatLeaves(shape)!;
    this.width = leaves.filter((kind) => kind === "number").length;
    this.stringWidth = leaves.length - this.width;
    this.numbers = new Float64Array(this.states.length * this.width);
  }

  /** Called when the fields of a new key have been stored, and when a string has been replaced. */
  started(id: number): void {
    this.states[id] = FLAT;
    if (id === this.flatBelow) this.flatBelow++;
  }

  get(id: number): unknown {
    if (this.states[id] === BOXED) return this.boxed[id];
    this.seek(id);
    return this.readFlat(this.shape!);
  }

  set(id: number, value: unknown): void {
    const wasBoxed = this.states[id] === BOXED;
    if (this.shape === NUMBER ? typeof value === "number" : this.shape && shapeOf(value) === this.shape) {
      this.seek(id);
      this.writeFlat(value);
      this.states[id] = FLAT;
      if (id === this.flatBelow) this.flatBelow++;
      if (!wasBoxed) return;
      this.boxed[id] = undefined;
      this.boxedCount--;
    } else {
      this.boxed[id] = value;
      this.states[id] = BOXED;
      if (id < this.flatBelow) this.flatBelow = id;
      if (!wasBoxed) this.boxedCount++;
    }
  }

  protected resize(capacity: number, keep: boolean): void {
    const { states, numbers } = this;
    this.states = new Uint8Array(capacity).fill(EMPTY);
    this.numbers = new Float64Array(capacity * this.width);
    if (!keep) return;
    this.states.set(states);
    this.numbers.set(numbers);
  }

  private seek(id: number): void {
    this.cursor = id * this.width;
    this.stringCursor = id * this.stringWidth;
  }

  private readFlat(shape: Shape): unknown {
    if (shape.kind === "string") return this.strings[this.stringCursor++];
    if (!("items" in shape)) return this.numbers[this.cursor++];
    const items = shape.items.map((item) => this.readFlat(item));
    return shape.kind === "record" ? Object.fromEntries(shape.names.map((name, index) => [name, items[index]])) : items;
  }

  private writeFlat(value: unknown): void {
    if (typeof value === "number") this.numbers[this.cursor++] = value;
    else if (typeof value === "string") this.strings[this.stringCursor++] = value;
    else for (const item of Object.values(value as object)) this.writeFlat(item);
  }
}
