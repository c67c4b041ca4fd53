// Counters are the one effect that inlined code may have before its guards: when a row starts again, they are put back.

export interface Rewindable {
  mark(): void;
  /** Back to the last mark. */
  rewind(): void;
}

/** How a function changes a counter. Given such an argument it cannot throw, and it does nothing else. */
export interface Counting {
  readonly counter: Rewindable;
  readonly takes: "number" | "integer" | "nothing";
  readonly gives: "number" | "nothing";
}

const countings = new WeakMap<object, Counting>();

export function declareCounting<F extends object>(fn: F, counting: Counting): F {
  countings.set(fn, counting);
  return fn;
}

export function countingOf(fn: unknown): Counting | undefined {
  return countings.get(fn as object);
}

/** A function that gives `first`, and `step` more on each later call. */
export function countFrom(first: number, step: number): () => number {
  const position = new Position(first - step);
  return declareCounting(() => (position.last += step), { counter: position, takes: "nothing", gives: "number" });
}

class Position implements Rewindable {
  private marked: number = 0;

  constructor(public last: number) {}

  mark(): void {
    this.marked = this.last;
  }

  rewind(): void {
    this.last = this.marked;
  }
}
