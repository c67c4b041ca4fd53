// The graph that stages are cut from. Unlike lineage, it knows every partition count and every shuffle.
import type { Snapshot } from "../closure/types.js";
import type { Stage } from "./backend.js";
import type { Call } from "./call.js";
import type { Partitioner } from "./partitioner.js";
import type { SharedWork } from "./shared-work.js";
import type { Operation, OperatorIndex, Routing } from "./stage.js";
import type { StorageLevel } from "./storage-level.js";

/** How a shuffle places elements. */
export interface Route {
  readonly routing: Routing;
  readonly snapshots: readonly Snapshot[];
}

/** A route by key. Data that has taken it need not take it again. */
export interface Layout extends Route {
  readonly partitioner: Partitioner;
}

interface Partitioned {
  readonly call: Call;
  readonly inputs: readonly Node[];
  readonly numPartitions: number;
  readonly layout: Layout | undefined;
}

export interface OperatorNode extends Partitioned {
  readonly kind: "operator";
  operation(inputs: readonly OperatorIndex[]): Operation;
  readonly splits?: readonly unknown[];
  readonly files?: readonly string[];
}

/** With a layout, partition p joins partition p of each input. Without, the inputs' partitions follow one another. */
export interface UnionNode extends Partitioned {
  readonly kind: "union";
}

export interface ShuffleNode extends Partitioned {
  readonly kind: "shuffle";
  readonly route: Route;
  stage?: CutStage;
}

/** Where an RDD ends. Persisting and checkpointing take hold here, so they reach the RDDs made from it earlier. */
export interface RddNode extends Partitioned {
  readonly kind: "rdd";
  readonly persistence: Persistence;
  inputs: readonly Node[];
}

export type Node = OperatorNode | UnionNode | ShuffleNode | RddNode;

export interface Persistence {
  level: StorageLevel;
  stage?: CutStage;
  /** Set until it is written. A checkpoint with no folder is local. */
  checkpoint?: { readonly folder: string | undefined; readonly writing: SharedWork; onWritten(): void };
}

/** A backend keeps a stage's output for as long as its lease is reachable. */
export interface Lease {
  /** After `unpersist`. A later stage may still need it computed, but it is then not kept. */
  ended: boolean;
}

export interface CutStage extends Stage {
  readonly parents: readonly CutStage[];
  /** Those whose instances may be in its output. */
  readonly classes: readonly Snapshot[];
  readonly lease: Lease;
}
