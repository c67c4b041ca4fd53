/** Settles as `promise` does, or rejects as soon as `signal` aborts. */
export function untilAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    void promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/** Work that several actions may need at once. If the action that started it is cancelled, another takes it over. */
export class SharedWork {
  #running: { readonly signal: AbortSignal; readonly done: Promise<void> } | undefined;

  /** Starts `work`, or waits for the action that has, until `isDone`. */
  async ensure(signal: AbortSignal, isDone: () => boolean, work: () => Promise<void>): Promise<void> {
    while (!isDone()) {
      signal.throwIfAborted();
      const running = (this.#running ??= { signal, done: work().finally(() => (this.#running = undefined)) });
      try {
        await (running.signal === signal ? running.done : untilAborted(running.done, signal));
      } catch (error) {
        if (running.signal === signal || !running.signal.aborted) throw error;
      }
    }
  }
}
