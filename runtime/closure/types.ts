import type { ValueCodec } from "../codec/types.js";
import type { SnapshotId } from "../plan/stage.js";

/** A value as it was at one moment, functions and their captures included. A worker is sent each one once. */
export interface Snapshot {
  readonly id: SnapshotId;
  /** May lie in shared memory. */
  readonly bytes: Uint8Array;
  /** What must be on the worker with it. */
  readonly needs: readonly Snapshot[];
  /** The classes in it or in what it needs, which later stages must know too. */
  readonly classes: readonly Snapshot[];
  /** The shared variables that it names, which stay alive as long as it does. */
  readonly handles: readonly object[];
}

/** The key of the method by which a shared variable travels as a handle, or an RDD refuses to travel. */
export const TO_HANDLE: unique symbol = Symbol.for("rddc.toHandle");

export interface Handle<S = Snapshot> {
  readonly type: string;
  readonly id: number;
  readonly snapshot?: S;
}

export interface Handled {
  /** `path` is how the closure reaches it, for errors. */
  [TO_HANDLE](path: string): Handle | undefined;
}

export type ReviveHandle = (handle: Handle<SnapshotId>, restored: Restored) => unknown;

/** One task's view of its snapshots. */
export interface Restored {
  readonly codec: ValueCodec;
  /** The task's own copy: the same one each time it is asked for. */
  value(id: SnapshotId): unknown;
  /** A new copy each time. */
  copy(id: SnapshotId): unknown;
  /** The worker's one copy, kept until the snapshot is dropped. Its typed arrays are views of the snapshot's bytes. */
  shared(id: SnapshotId): unknown;
  /** A function that gives an element with the versions of classes that these snapshots have. */
  renewer(ids: readonly SnapshotId[]): (element: unknown) => unknown;
}
