// Operators that work on real elements, through iterators.
import { notIterable } from "../fuse/support/checks.js";
import { inputsOf } from "../plan/leaves.js";
import type { Operator, Origin, PartitionOf } from "../plan/stage.js";
import { Backlog } from "./backlog.js";
import { pullValues } from "./feed.js";
import type { Task } from "./task.js";
import type { ValueBatch } from "./types.js";
import { fromAsync, KEEPS_WAITING, wait, type Batches, type Waits } from "./waiting.js";

type OperatorOf<Kind> = Extract<Operator, { kind: Kind }>;

/** The whole input, read now. */
function* collect(batches: Iterable<ValueBatch | Promise<unknown>>, backlog: Backlog): Waits {
  for (const batch of batches) {
    if (batch instanceof Promise) yield batch;
    else backlog.add(batch.values);
  }
}

/** A synchronous iterator over an input. One that waits between its batches has to be read to the end first. */
function* openIterator(
  task: Task,
  input: PartitionOf,
  origin: Origin,
  closers: (() => void)[],
): Waits<IterableIterator<unknown>> {
  const batches = pullValues(task, input, origin);
  closers.push(() => batches.return());
  let next = batches.next();
  for (; next.value instanceof Promise; next = batches.next()) {
    if (next.value !== KEEPS_WAITING) {
      yield next.value;
      continue;
    }
    const backlog = new Backlog(task);
    closers.push(() => backlog.delete());
    yield* collect(batches, backlog);
    return resumable(backlog[Symbol.iterator](), closers);
  }
  function* elements(): Generator<unknown> {
    for (; !next.done; next = batches.next()) {
      if (next.value instanceof Promise) throw new Error("A stream waited after its first batch without saying so.");
      yield* next.value.values;
    }
  }
  return resumable(elements(), closers);
}

/** Like an array's iterator, and unlike a generator, it can go on after `break` or `const [first] = xs`. */
function resumable(elements: Generator<unknown>, closers: (() => void)[]): IterableIterator<unknown> {
  closers.push(() => elements.return(undefined));
  const iteratorPrototype: unknown = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
  return Object.assign(Object.create(iteratorPrototype as object) as IterableIterator<unknown>, {
    next: () => elements.next(),
  });
}

export function* mapPartitions(task: Task, operator: OperatorOf<"partitions">, partition: number): Batches {
  const { origin } = operator;
  const closers: (() => void)[] = [];
  try {
    const iterators: IterableIterator<unknown>[] = [];
    for (const input of inputsOf(operator, partition))
      iterators.push(yield* openIterator(task, input, origin, closers));
    const { fn } = task.callback(operator.fn, partition, origin);
    let produced = Reflect.apply(fn, undefined, iterators) as
      Partial<PromiseLike<never> & Iterable<unknown> & AsyncIterable<unknown>> | undefined;
    if (typeof produced?.then === "function") produced = yield* wait(produced as PromiseLike<never>);
    if (produced?.[Symbol.iterator]) yield { kind: "values", values: produced as Iterable<unknown> };
    else if (produced?.[Symbol.asyncIterator])
      yield* fromAsync(task, produced as AsyncIterable<unknown>, (element) => [element]);
    else throw notIterable(produced, origin);
  } finally {
    for (const close of closers.reverse()) close();
  }
}

export function* transformStream(task: Task, operator: OperatorOf<"stream">, partition: number): Batches {
  // Elements are made one at a time: gathered first, those of a source that reuses its object would all be the same.
  async function* batches(): AsyncGenerator<Iterable<unknown>> {
    for (const batch of pullValues(task, { input: operator.input, partition }, operator.origin)) {
      if (batch instanceof Promise) await batch;
      else yield batch.values;
    }
  }
  const { fn } = task.callback(operator.fn, partition, operator.origin);
  yield* fromAsync(task, Reflect.apply(fn, undefined, [batches()]) as AsyncIterable<unknown[]>, (chunk) => chunk);
}

export function* cartesian(task: Task, operator: OperatorOf<"cartesian">, partition: number): Batches {
  const [left, right] = inputsOf(operator, partition).map((input) => pullValues(task, input, operator.origin));
  const others = new Backlog(task);
  function* product(values: Iterable<unknown>): Generator<unknown> {
    for (const value of values) for (const other of others) yield [value, other];
  }
  try {
    yield* collect(right, others);
    for (const batch of left)
      yield batch instanceof Promise ? batch : { kind: "values", values: product(batch.values) };
  } finally {
    others.delete();
  }
}

export function* limit(task: Task, { input, count, origin }: OperatorOf<"limit">, partition: number): Batches {
  let wanted = count;
  function* first(values: Iterable<unknown>): Generator<unknown> {
    for (const value of values) {
      yield value;
      if (--wanted === 0) return;
    }
  }
  if (wanted <= 0) return;
  for (const batch of pullValues(task, { input, partition }, origin)) {
    yield batch instanceof Promise ? batch : { kind: "values", values: first(batch.values) };
    if (wanted === 0) return;
  }
}
