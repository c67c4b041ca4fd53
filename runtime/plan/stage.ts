// A stage as plain data: all that a worker needs to compute any of its partitions. It survives JSON.
import type { ReaderSpec, WriterSpec } from "../io/specs.js";

export type SnapshotId = number;
/** A position in `StagePlan.operators`. Inputs come before the operators that read them. */
export type OperatorIndex = number;

/**
 * A function that a task calls. The snapshot holds the user's function; or, with `builtin`, the arguments of that
 * factory in `runtime/builtins`, which is called anew for each partition and so may keep state.
 */
export interface TaskFunction {
  readonly snapshot: SnapshotId;
  readonly builtin?: string;
}

/** An element-by-element operation. Consecutive steps run in one loop. */
export type Step =
  | { readonly kind: "map" | "filter" | "flatMap" | "mapValues" | "flatMapValues" | "keyBy"; readonly fn: TaskFunction }
  | { readonly kind: "keys" | "values" }
  /** x becomes [x, value]. */
  | { readonly kind: "pairWith"; readonly value: number }
  /** Gives the instances in each element the versions of their classes that these snapshots have. */
  | { readonly kind: "renew"; readonly snapshots: readonly SnapshotId[] };

/** How values become one: all those of a key, or all those of a partition. */
export type Combiner =
  | { readonly kind: "reduce"; readonly add: TaskFunction }
  /** Each key, or partition, starts from its own copy of `zero`. */
  | { readonly kind: "fold"; readonly zero: SnapshotId; readonly add: TaskFunction }
  | { readonly kind: "create"; readonly create: TaskFunction; readonly add: TaskFunction }
  /** Keeps the first value. */
  | { readonly kind: "first" }
  /** Adds whole numbers. */
  | { readonly kind: "tally" };

/** "anti" gives the left pairs whose key is not on the right, "semi" those whose key is; the rest give [k, [v, w]]. */
export type JoinType = "inner" | "left" | "right" | "full" | "anti" | "semi";

export interface PartitionOf {
  readonly input: OperatorIndex;
  readonly partition: number;
}

/** Operators whose data comes from outside the task. */
export type LeafOperation =
  /** Reads a split of some files. */
  | { readonly kind: "read"; readonly reader: ReaderSpec }
  /** The split is a `RangeSplit`. */
  | { readonly kind: "range" }
  /** The split is a list of blocks: a slice of `parallelize`. */
  | { readonly kind: "literal" }
  /** The same partition of a Hadoop InputFormat, which the backend has opened and reads into blocks. */
  | { readonly kind: "hadoop"; readonly source: number }
  /** The blocks that a "store" stage wrote for the same partition. */
  | { readonly kind: "stored"; readonly stage: number }
  /** The blocks that every task of a "shuffle" stage wrote for this partition, in the order of those tasks. */
  | { readonly kind: "shuffled"; readonly stage: number };

export type Operation =
  | LeafOperation
  | { readonly kind: "step"; readonly input: OperatorIndex; readonly step: Step }
  /** Calls `fn` with an iterator for each input; it returns an iterable, an async one, or a promise of one. */
  | { readonly kind: "partitions"; readonly inputs: readonly OperatorIndex[]; readonly fn: TaskFunction }
  /** Calls the builtin `fn` with an async iterable of batches of elements; it returns another. */
  | { readonly kind: "stream"; readonly input: OperatorIndex; readonly fn: TaskFunction }
  /** Partition p is `parts[p]`, one after another: union and coalesce. */
  | { readonly kind: "concat"; readonly parts: readonly (readonly PartitionOf[])[] }
  | {
      readonly kind: "cartesian";
      readonly left: OperatorIndex;
      readonly right: OperatorIndex;
      readonly rightPartitions: number;
    }
  /** The first `count` elements; reading stops there. */
  | { readonly kind: "limit"; readonly input: OperatorIndex; readonly count: number }
  /** Pairs in, pairs out, in order of first appearance. A `partial` one, on the map side, may give a key twice. */
  | {
      readonly kind: "combine";
      readonly input: OperatorIndex;
      readonly combiner: Combiner;
      readonly merge: Combiner;
      readonly partial: boolean;
    }
  /** One input gives [k, vs]; with `cogroup`, any number give [k, [vs, ws, …]]. */
  | { readonly kind: "group"; readonly inputs: readonly OperatorIndex[]; readonly cogroup: boolean }
  | { readonly kind: "join"; readonly left: OperatorIndex; readonly right: OperatorIndex; readonly type: JoinType }
  /** Sorts pairs by key, stably. */
  | { readonly kind: "sort"; readonly input: OperatorIndex; readonly ascending: boolean }
  /** One element: the count. */
  | { readonly kind: "count"; readonly input: OperatorIndex }
  /** One element: the combined partition. None for an empty partition, unless the combiner is a fold. */
  | { readonly kind: "aggregate"; readonly input: OperatorIndex; readonly combiner: Combiner }
  /** No elements. Awaits each promise that `fn` returns. */
  | { readonly kind: "foreach"; readonly input: OperatorIndex; readonly fn: TaskFunction }
  /** One element: the `WrittenPart`. */
  | { readonly kind: "save"; readonly input: OperatorIndex; readonly writer: WriterSpec };

/** What the user wrote, for errors and displays. */
export interface Origin {
  /** The API method, such as "reduceByKey". */
  readonly method: string;
  /** file:line:column */
  readonly site: string;
  readonly rddId?: number;
  readonly rddName?: string;
}

export type Operator = Operation & { readonly origin: Origin };

/** Element i is start + i × step, for i from `from` up to `to`. */
export interface RangeSplit {
  readonly start: number;
  readonly step: number;
  readonly from: number;
  readonly to: number;
}

/** Which partition each element of a shuffle goes to. All but "spread" take pairs. */
export type Routing = { readonly numPartitions: number } & (
  | { readonly kind: "hash" }
  /** The snapshot holds the bounds in ascending order; a key equal to a bound goes with the keys below it. */
  | { readonly kind: "range"; readonly bounds: SnapshotId; readonly ascending: boolean }
  /** The snapshot holds a `Partitioner`. */
  | { readonly kind: "custom"; readonly partitioner: SnapshotId }
  /** Round robin. */
  | { readonly kind: "spread" }
);

export interface Placement {
  readonly memory: boolean;
  readonly disk: boolean;
  readonly replicas: number;
}

export type Output =
  | { readonly kind: "shuffle"; readonly routing: Routing }
  /** A persisted RDD. `level` is its storage level's name. */
  | { readonly kind: "store"; readonly level: string; readonly placement: Placement }
  | { readonly kind: "result" };

export interface StagePlan {
  readonly id: number;
  readonly origin: Origin;
  readonly numPartitions: number;
  /** The last one feeds the output. */
  readonly operators: readonly Operator[];
  readonly output: Output;
  /** False under `--no-optimize`: every element is made, and every closure called. */
  readonly optimize: boolean;
  /** Every snapshot that the plan names, and those of the classes whose instances may arrive from earlier stages. */
  readonly snapshots: readonly SnapshotId[];
}
