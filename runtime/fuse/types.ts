// A loop is a source, some steps and a sink.
import type { Origin, Step } from "../plan/stage.js";
import type { Emitter } from "./emitter.js";
import type { Value } from "./values.js";

/** A function that the loop applies, and the operation that it was given to. */
export interface Callback {
  readonly fn: (...args: never[]) => unknown;
  readonly origin: Origin;
}

export type FusedStep =
  | ({ readonly kind: Extract<Step, { fn: unknown }>["kind"] } & Callback)
  | (Exclude<Step, { fn: unknown }> & { readonly origin: Origin });

/** Writes what happens to one element. It must end each of its paths by calling `next`. */
export type Consumer = (element: Value, next: () => void) => void;

export interface Source {
  /** Batches with the same key are read by the same loop. */
  readonly key: string;
  /** Writes the loop over `batch`. `general` is for an element that is not worth optimising; it writes only a call. */
  emit(out: Emitter, rest: { readonly fast: Consumer; readonly general: Consumer }, meter: Meter): void;
}

export interface Sink {
  readonly origin: Origin;
  /** The sink's code has `yield` in it, so the loop is a generator. */
  readonly yields?: boolean;
  emit(out: Emitter, element: Value, next: () => void): void;
}

/** A source adds the rows that only it can count. */
export interface Meter {
  rowsRead: number;
}

/** Runs one batch. A loop whose sink yields does nothing until its result is iterated. */
export type Loop = (batch: object) => Iterable<unknown> | undefined;
