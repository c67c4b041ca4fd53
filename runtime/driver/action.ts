import { RddcError } from "../errors.js";
import type { Origin } from "../plan/stage.js";

/** Every action starts at once and may run beside others. A cancelled one rejects with code "cancelled". */
export interface Action<T> extends Promise<T> {
  /**
   * Stops the action's tasks. Does nothing once the action has ended.
   * @example
   * const counting = lines.count();
   * setTimeout(() => counting.cancel(), 1000);
   */
  cancel(): void;
}

/** `work` ends soon after `controller` aborts, having cleaned up. @internal */
export function cancellable<T>(work: Promise<T>, controller: AbortController, origin: Origin): Action<T> {
  // Whoever cancels an action need not also await it.
  controller.signal.addEventListener("abort", () => void work.catch(() => {}));
  const cancel = (): void =>
    controller.abort(new RddcError("cancelled", `${origin.method} at ${origin.site} was cancelled.`));
  return Object.assign(work, { cancel });
}
