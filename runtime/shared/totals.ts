// What the built-in accumulators add up. A task fills a total of its own, whose state the driver merges into its own.
import { invalidArgument } from "../arguments.js";
import type { Rewindable } from "../fuse/support/counter.js";

export interface Total<Out = unknown, State = unknown> {
  readonly value: Out;
  add(x: unknown): void;
  reset(): void;
  /** What a task sends to the driver. */
  state(): State;
  merge(state: State): void;
}

type SumState<Sum> = readonly [sum: Sum, count: number];

export class NumberTotal implements Total<number, SumState<number>>, Rewindable {
  count = 0;
  #markedSum = 0;
  #markedCount = 0;

  constructor(public sum: number = 0) {}

  get value(): number {
    return this.sum;
  }

  add(x: unknown): void {
    if (typeof x !== "number") throw invalidArgument("add", "what is added to this accumulator", "a number", x);
    this.sum += x;
    this.count++;
  }

  reset(): void {
    this.sum = this.count = 0;
  }

  mark(): void {
    this.#markedSum = this.sum;
    this.#markedCount = this.count;
  }

  rewind(): void {
    this.sum = this.#markedSum;
    this.count = this.#markedCount;
  }

  state(): SumState<number> {
    return [this.sum, this.count];
  }

  merge([sum, count]: SumState<number>): void {
    this.sum += sum;
    this.count += count;
  }
}

/** Exact. It adds in a double while that is safe, since adding bigints allocates. */
export class LongTotal implements Total<number, SumState<bigint>>, Rewindable {
  count = 0;
  #small = 0;
  #large = 0n;
  readonly #marked = { count: 0, small: 0, large: 0n };

  get sum(): bigint {
    return this.#large + BigInt(this.#small);
  }

  get value(): number {
    return Number(this.sum);
  }

  add(x: unknown): void {
    if (typeof x === "bigint") this.#large += x;
    else if (typeof x !== "number" || !Number.isInteger(x)) {
      throw invalidArgument("add", "what is added to a longAccumulator", "an integer", x);
    } else if (Number.isSafeInteger(this.#small + x)) this.#small += x;
    else this.#large += BigInt(x);
    this.count++;
  }

  reset(): void {
    this.#small = this.count = 0;
    this.#large = 0n;
  }

  mark(): void {
    this.#marked.count = this.count;
    this.#marked.small = this.#small;
    this.#marked.large = this.#large;
  }

  rewind(): void {
    ({ count: this.count, small: this.#small, large: this.#large } = this.#marked);
  }

  state(): SumState<bigint> {
    return [this.sum, this.count];
  }

  merge([sum, count]: SumState<bigint>): void {
    this.#large += sum;
    this.count += count;
  }
}

export class CollectionTotal<T> implements Total<T[], T[]> {
  #items: T[] = [];

  get value(): T[] {
    return this.#items.slice();
  }

  add(x: unknown): void {
    this.#items.push(x as T);
  }

  reset(): void {
    this.#items = [];
  }

  state(): T[] {
    return this.#items;
  }

  merge(items: T[]): void {
    for (const item of items) this.#items.push(item);
  }
}

/** How values of a type of your own add up. */
export interface AccumulatorParam<T> {
  /** The value that adds nothing, in the form of `initial`: for a vector, zeros of the same length. */
  zero(initial: T): T;
  /** Adds two values. It may change `a` and return it. */
  addInPlace(a: T, b: T): T;
}

export class ParamTotal<T> implements Total<T, T> {
  constructor(
    public value: T,
    private readonly param: AccumulatorParam<T>,
  ) {}

  add(x: unknown): void {
    this.value = this.param.addInPlace(this.value, x as T);
  }

  reset(): void {
    this.value = this.param.zero(this.value);
  }

  state(): T {
    return this.value;
  }

  merge(state: T): void {
    this.add(state);
  }
}
