// What the driver and its tasks share.
import { TO_HANDLE } from "../runtime/closure/types.js";
import { RddcError } from "../runtime/errors.js";
import { mayTravel } from "../runtime/shared/accumulators.js";
import { currentTask } from "../runtime/shared/current-task.js";

/** A read-only value that each worker is sent once. */
export interface Broadcast<T> {
  /** The value as it was when it was broadcast. Tasks must not change it. */
  readonly value: T;
  /**
   * Frees the workers' copies. A later job that needs it sends it again.
   * @example await table.unpersist();
   */
  unpersist(): Promise<void>;
  /**
   * Frees every copy. Any later use is an error.
   * @example await table.destroy();
   */
  destroy(): Promise<void>;
}

/** Tasks add; only the driver reads. A task's additions count once, when it has succeeded. */
export interface Accumulator<In, Out = In> {
  /** Named accumulators are shown in the UI. */
  readonly name: string | undefined;
  /** What the driver, and the jobs that have ended, have added. */
  readonly value: Out;
  /**
   * Adds, in a task or on the driver.
   * @example await lines.foreach((line) => characters.add(line.length));
   */
  add(x: In): void;
  /**
   * Goes back to zero. On the driver only.
   * @example characters.reset();
   */
  reset(): void;
}

export interface Totals<Sum> {
  readonly sum: Sum;
  /** How many numbers were added. */
  readonly count: number;
  /** NaN if none were. */
  readonly avg: number;
}

/**
 * An accumulator of your own. Each task adds to an empty copy, which the driver merges. Pass it to `sc.register`.
 * @example
 * class Longest extends AccumulatorV2<string, string> {
 *   private word = "";
 *   get value() { return this.word; }
 *   isZero() { return this.word === ""; }
 *   copy() { return Object.assign(new Longest(), this); }
 *   reset() { this.word = ""; }
 *   add(word: string) { if (word.length > this.word.length) this.word = word; }
 *   merge(other: this) { this.add(other.word); }
 * }
 */
export abstract class AccumulatorV2<In, Out> {
  /** What has been added. Read it on the driver. */
  abstract get value(): Out;
  /** Whether it is as `reset` leaves it. */
  abstract isZero(): boolean;
  /** A new accumulator with the same value, which shares no state with this one. */
  abstract copy(): AccumulatorV2<In, Out>;
  /** Goes back to zero. */
  abstract reset(): void;
  /** Takes one input. */
  abstract add(x: In): void;
  /** Takes all that `other` holds. */
  abstract merge(other: this): void;

  /** `register` overrides this. Were a copy to travel instead, what tasks added to it would be lost. @internal */
  [TO_HANDLE](path: string): undefined {
    if (mayTravel(this)) return undefined;
    throw new RddcError(
      "unregistered-accumulator",
      `A task uses ${path}, an accumulator that was not registered. Pass it to sc.register first.`,
    );
  }
}

/**
 * Says which task is running. Inside a task only. `attempt` counts from 0.
 * @example lines.map((line) => `${taskContext().partitionId}: ${line}`)
 */
export function taskContext(): { readonly stageId: number; readonly partitionId: number; readonly attempt: number } {
  const task = currentTask();
  if (task) return task;
  throw new RddcError("no-task", "taskContext() was called on the driver. Call it in a function that a task runs.");
}
