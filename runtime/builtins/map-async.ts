import type { BuiltinContext } from "./types.js";

/** How many results may wait behind a slow call, for each call that may be in flight. */
const BACKLOG = 16;

interface Slot {
  done: boolean;
  value?: unknown;
}

/** Keeps `concurrency` calls in flight and gives their results in order. A slow call does not hold up the others. */
export function mapAsync(
  _: BuiltinContext,
  f: (x: unknown) => unknown,
  concurrency: number,
): (batches: AsyncIterable<Iterable<unknown>>) => AsyncIterable<unknown[]> {
  return async function* (batches) {
    const slots: Slot[] = [];
    let running = 0;
    let failure: { readonly thrown: unknown } | undefined;
    let wake: (() => void) | undefined;

    async function call(element: unknown, slot: Slot): Promise<void> {
      running++;
      try {
        slot.value = await f(element);
        slot.done = true;
      } catch (thrown) {
        failure ??= { thrown };
      }
      running--;
      wake?.();
    }

    function nextSettled(): Promise<void> {
      return new Promise((resolve) => (wake = resolve));
    }

    /** Gives what is ready until `busy` is false. */
    async function* drainWhile(busy: () => boolean): AsyncIterable<unknown[]> {
      while (!failure && busy()) {
        const waiting = slots.findIndex((slot) => !slot.done);
        if (waiting === 0) await nextSettled();
        else yield slots.splice(0, waiting < 0 ? slots.length : waiting).map((slot) => slot.value);
      }
      if (failure) throw failure.thrown;
    }

    const isFull = (): boolean => running >= concurrency || slots.length >= concurrency * BACKLOG;
    try {
      for await (const batch of batches) {
        for (const element of batch) {
          if (failure || isFull()) yield* drainWhile(isFull);
          const slot: Slot = { done: false };
          slots.push(slot);
          void call(element, slot);
        }
        // The next batch of a slow source may be long in coming.
        if (slots[0]?.done) yield* drainWhile(() => slots[0]?.done === true);
      }
      yield* drainWhile(() => slots.length > 0);
    } finally {
      // No call outlives its task, where it would run beside the next one.
      while (running > 0) await nextSettled();
    }
  };
}
