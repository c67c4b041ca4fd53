// What the snapshot of each type of handle holds: enough for a worker to make its own side of the variable.
import type { Handle, Snapshot } from "../closure/types.js";
import type { AccumulatorParam } from "./totals.js";

export type HandleType = "broadcast" | "accumulator" | "per-executor" | "partitioner";

/** A shared variable is known by the id of its snapshot, which no other context shares. */
export function handleTo(type: HandleType, snapshot: Snapshot): Handle {
  return { type, id: snapshot.id, snapshot };
}

/** The part of `AccumulatorV2` that the engine calls. */
export interface CustomAccumulator {
  readonly value: unknown;
  isZero(): boolean;
  copy(): CustomAccumulator;
  reset(): void;
  add(x: never): void;
  merge(other: never): void;
}

export type AccumulatorRecipe = { readonly name: string | undefined } & (
  | { readonly kind: "number" | "long" | "collection" }
  | { readonly kind: "param"; readonly initial: unknown; readonly param: AccumulatorParam<unknown> }
  | { readonly kind: "custom"; readonly zero: CustomAccumulator }
);

export interface PerExecutorRecipe<T = unknown> {
  create(): T;
  dispose?(value: T): void | Promise<void>;
}

export type PartitionerRecipe =
  | { readonly kind: "hash"; readonly numPartitions: number }
  | { readonly kind: "range"; readonly bounds: readonly unknown[]; readonly ascending: boolean };
