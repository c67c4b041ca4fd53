import type { Severity } from "./types.js";

export interface Entry {
  readonly severity: Severity;
  /** When it is reported, in one sentence. */
  readonly summary: string;
  /** Why that is a mistake, and what is not reported. Markdown. */
  readonly details: string;
  /** What to do about it. */
  readonly help: string;
  /** Whether the fix is sometimes mechanical, so that an editor can offer it. */
  readonly suggests?: true;
}

/** Every diagnostic. The checker, the ESLint rules and docs/diagnostics.md all come from here. */
export const CATALOGUE = {
  "driver-mutation": {
    severity: "error",
    summary: "A task changes state that the driver reads.",
    details:
      "A task works on a copy of what it captures, so the driver never sees the change. Assignments, `++`, `delete`, " +
      "`Object.assign` and mutating methods, your own among them, are followed through aliases, destructuring, " +
      "callbacks and helpers in any file of the project. A task may change its arguments, its own copies, an " +
      "accumulator and a `perExecutor` value.",
    help: "Return the result through an action such as `reduce` or `collect`, or add it to an accumulator.",
    suggests: true,
  },
  "task-local-state": {
    severity: "warning",
    summary: "A task changes state that no driver code reads, such as a memo table.",
    details:
      "Each task starts from a fresh copy, so a cache is filled again and a counter restarts for every partition. " +
      "The driver does not read the state merely by calling the same helper, if that is memoised, resets the state " +
      "before using it, only compresses paths, or hands out no serial numbers and is called before the " +
      "transformation.",
    help: "To keep it from one task to the next on each worker, make it with `sc.perExecutor`.",
  },
  "nested-rdd": {
    severity: "error",
    summary: "An RDD or a Context is used inside a task.",
    details:
      "Only the driver can build lineage and run jobs. A captured object may hold one that the task leaves alone.",
    help: "Join the two RDDs, or collect the smaller one first and broadcast it.",
  },
  "accumulator-read": {
    severity: "error",
    summary: "A task reads an accumulator's value.",
    details: "Tasks only add. The total exists on the driver alone, once the action has finished.",
    help: "Read it on the driver after the action. To use a total in a later job, copy it into a constant first.",
  },
  "broadcast-mutation": {
    severity: "error",
    summary: "A task changes a broadcast's value.",
    details:
      "The tasks of a worker share one copy, so the result would depend on which task ran where. `sort` and " +
      "`reverse` change an array in place; `toSorted` and `toReversed` don't. An object may fill in a field of its " +
      "own when that is first needed.",
    help: "Change a copy, or keep state that changes in `sc.perExecutor`.",
  },
  "unserializable-capture": {
    severity: "error",
    summary: "A task captures something that can't be copied, such as a promise, socket, stream, WeakMap or iterator.",
    details:
      "Only the properties that a task reads are shipped, so the rest of an object may hold anything. A library's " +
      "object in a module-level `const`, such as a schema, is built again on each worker and is not reported.",
    help: "Make it on the workers with `sc.perExecutor`, or inside `mapPartitions`.",
  },
  "async-callback": {
    severity: "error",
    summary: "A function that returns a promise goes where none is awaited.",
    details:
      "`map` would give promises and `filter` would keep every element. `mapAsync`, `mapPartitions`, " +
      "`zipPartitions`, `foreach`, `foreachPartition` and `source` do await.",
    help: "Do the asynchronous work in `mapAsync` or `mapPartitions`.",
    suggests: true,
  },
  "broadcast-bypass": {
    severity: "warning",
    summary: "A task captures a variable although a broadcast of it exists.",
    details: "The capture is copied again for the operation, and each task decodes its own.",
    help: "Read the broadcast's value in the task.",
    suggests: true,
  },
  "whole-object-capture": {
    severity: "warning",
    summary: "`this` must be shipped whole.",
    details:
      "Passing `this` on, or calling a method or getter that uses it, sends every field to the workers. Reading " +
      "`this.field` ships just that field, with no warning.",
    help: "Read the fields that the task needs, or turn the method into a function that takes them.",
  },
  "unused-transformation": {
    severity: "warning",
    summary: "A transformation's result is dropped, so it never runs.",
    details: "A transformation changes nothing in place: it returns a new RDD, which runs when an action needs it.",
    help: "Use the RDD that it returns. To run a function for its effects, use `foreach`.",
  },
  "unawaited-action": {
    severity: "warning",
    summary: "An action's promise is dropped.",
    details: "The code after it runs before the job has finished, and a failure becomes an unhandled rejection.",
    help: "Await it, or write `void` before it if it is meant to run in the background.",
    suggests: true,
  },
  "non-associative-reducer": {
    severity: "warning",
    summary: "A reducer is plainly not associative, as `a - b`, `a / b` and `(a + b) / 2` are not.",
    details: "Partitions are reduced apart and their results merged, so the answer depends on the partitioning.",
    help: "Reduce something associative, such as a sum and a count, and finish the calculation afterwards.",
  },
  "nondeterministic-key": {
    severity: "warning",
    summary: "A shuffle key comes from `Math.random` or the clock.",
    details: "A task that is tried again sends its rows to other partitions, and no two runs give the same result.",
    help: "Derive the key from the data. For randomness that repeats, use `sample`, `randomSplit` or `repartition`.",
  },
  "prefer-reduce-by-key": {
    severity: "warning",
    summary: "The groups of a `groupByKey` are only summed, counted or reduced.",
    details: "`groupByKey` shuffles every value and holds each group in memory. `reduceByKey` combines values first.",
    help: "Use `reduceByKey` or `aggregateByKey`.",
    suggests: true,
  },
} as const satisfies Record<string, Entry>;

export type Code = keyof typeof CATALOGUE;

export const ENTRIES = Object.entries(CATALOGUE) as readonly (readonly [Code, Entry])[];
