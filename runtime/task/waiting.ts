// A task is one generator that yields promises to be awaited, so that code which never waits pays nothing for it.
import type { Task } from "./task.js";
import type { Batch } from "./types.js";

export type Waits<Result = void> = Generator<Promise<unknown>, Result>;
export type Batches<B extends Batch = Batch> = Generator<B | Promise<unknown>, void>;

/** Comes before the first batch of a stream that also waits after it. No synchronous iterator can read such a stream. */
export const KEEPS_WAITING: Promise<unknown> = Promise.resolve();

export function* wait<T>(promise: PromiseLike<T>): Waits<T> {
  let result: T | undefined;
  yield Promise.resolve(promise).then((value) => void (result = value));
  return result as T;
}

export function* fromAsync<T>(task: Task, source: AsyncIterable<T>, toValues: (item: T) => Iterable<unknown>): Batches {
  yield KEEPS_WAITING;
  const iterator = source[Symbol.asyncIterator]();
  let done = false;
  try {
    for (let next = yield* wait(iterator.next()); !next.done; next = yield* wait(iterator.next())) {
      yield { kind: "values", values: toValues(next.value) };
    }
    done = true;
  } finally {
    if (!done) task.closing.push(Promise.resolve(iterator.return?.()));
  }
}
