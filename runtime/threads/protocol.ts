// The messages between the driver and a worker thread.
import type { SnapshotWire } from "../closure/store.js";
import type { TaskIdentity } from "../plan/events.js";
import type { StagePlan } from "../plan/stage.js";
import type { Destination, RoomRequest, WrittenOutput } from "../storage/output-writer.js";
import type { TaskReport } from "../task/types.js";

export interface WorkerSettings {
  readonly arena: SharedArrayBuffer;
  /** The memory of a `Control`. */
  readonly control: SharedArrayBuffer;
  readonly scratchPath: string;
  readonly taskBytes: number;
}

export type LeafInput =
  /** What `Stage.split` gave. */
  | { readonly split: unknown }
  /** A `BlockTable`, tagged by the partitions of `stageId` that wrote them. */
  | { readonly stageId: number; readonly blocks: Float64Array };

export interface TaskOrder {
  readonly task: TaskIdentity;
  /** By `partitionKey`. */
  readonly inputs: ReadonlyMap<string, LeafInput>;
  readonly destination: Destination;
  readonly maxResultBytes: number;
  /** Whether the end of a large result may go to the destination's file. */
  readonly maySpool: boolean;
}

export type ToWorker =
  /** The plan and the snapshots are those that the worker does not have yet. */
  | {
      readonly type: "run";
      readonly order: TaskOrder;
      readonly plan?: StagePlan;
      readonly snapshots: readonly SnapshotWire[];
    }
  | { readonly type: "drop"; readonly stageIds: readonly number[]; readonly snapshotIds: readonly number[] }
  | { readonly type: "stop" };

/** An attempt that failed for a reason other than what the task threw. */
export interface Fault {
  readonly kind: "fault";
  readonly code: string;
  readonly message: string;
  readonly retry: boolean;
  readonly cause?: unknown;
}

export type Ending =
  | {
      readonly kind: "succeeded";
      readonly report: TaskReport;
      /** A "result" stage gives its blocks, any other where it put them. */
      readonly output: Uint8Array[] | WrittenOutput;
      /** Where the rest of a result's blocks are. */
      readonly spooled?: WrittenOutput;
    }
  | { readonly kind: "threw"; readonly thrown: Uint8Array; readonly retry: boolean }
  | { readonly kind: "input-damaged"; readonly stageId: number; readonly partitions: readonly number[] }
  | { readonly kind: "cancelled" }
  | Fault;

/** The worker sleeps until the driver has answered, through its `Control`. */
export type Question =
  | ({ readonly type: "need-room" } & RoomRequest)
  /** The worker is about to make a folder or a process that must not outlive the driver. */
  | { readonly type: "need-cleanup" };

export type FromWorker =
  | Question
  | { readonly type: "ended"; readonly ending: Ending }
  | { readonly type: "progress"; readonly rowsRead: number }
  | { readonly type: "log"; readonly stream: "stdout" | "stderr"; readonly data: string | Uint8Array }
  /** The task awaits a promise that nothing can settle. The worker ends. */
  | { readonly type: "stalled" }
  | { readonly type: "stopped"; readonly error?: string };
