// A group reaches the user's function as one array, so it must fit the heap, whatever the memory budget is.
import { childShapes } from "../columns/shape.js";
import type { Shape } from "../columns/types.js";
import { RddcError } from "../errors.js";
import { showKey } from "./routing.js";

/** Just under what V8 lets an array grow to. */
const MAX_GROUP_VALUES = 100_000_000;
/** Twice this can still be addressed by a column's offsets. */
const MAX_GROUP_BYTES = 1_000_000_000;
const MAX_HEAP_SHARE = 0.75;
/** Any heap takes a group of so many bytes, so it need not be measured. */
export const SMALL_GROUP_BYTES = 1 << 20;

/** About what V8 adds to a value of each kind, with the pointer to it, beyond its bytes in a column. */
const HEAP_OVERHEAD: Record<Shape["kind"], number> = {
  number: 0,
  boolean: 7,
  string: 24,
  packed: 32,
  tuple: 56,
  list: 56,
  record: 32,
  optional: 0,
  wrapped: 32,
};

export function heapOverhead(shape: Shape): number {
  return childShapes(shape).reduce((bytes, child) => bytes + heapOverhead(child), HEAP_OVERHEAD[shape.kind]);
}

export interface GroupSize {
  values: number;
  /** In columns. */
  bytes: number;
  /** What the heap needs beyond `bytes`. */
  overhead: number;
}

export function checkGroupFits({ values, bytes, overhead }: GroupSize, key: () => unknown): void {
  if (bytes <= SMALL_GROUP_BYTES) return;
  // Loaded here, since few jobs get this far and every worker would pay for the import.
  const heapBytes = process.getBuiltinModule("node:v8").getHeapStatistics().heap_size_limit * MAX_HEAP_SHARE;
  if (values <= MAX_GROUP_VALUES && bytes <= MAX_GROUP_BYTES && bytes + overhead <= heapBytes) return;
  throw new RddcError(
    "group-too-large",
    `The key ${showKey(key())} has at least ${values} values (about ${Math.round((bytes + overhead) / 1e6)} MB), ` +
      "which is more than a worker can hold as one array. Combine them with reduceByKey or aggregateByKey, which " +
      "never hold a whole group, or stream them in order with repartitionAndSortWithinPartitions.",
  );
}
