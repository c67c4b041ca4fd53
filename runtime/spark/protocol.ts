// The headers of the frames that pass between the driver, the bridge (bridge/*.java) and the task servers.
import type { FileRequest } from "../io/hadoop-file-system.js";
import type { HadoopFormat } from "../plan/backend.js";
import type { TaskIdentity, Warning } from "../plan/events.js";
import type { SnapshotId } from "../plan/stage.js";
import type { TaskMetrics } from "../task/types.js";

/** A leaf's blocks: a partition of a named source, or the next `blocks` blobs. */
export type TaskInput = { readonly leaf: string } & (
  { readonly source: string; readonly partition: number } | { readonly blocks: number }
);

/** Its blobs are the plan; then, for each task, its splits by leaf and its literal blocks. */
export interface StageDefinition {
  readonly stage: number;
  /** Its name as a source. */
  readonly name: string;
  /** `label` and `site` are for Spark's UI. */
  readonly label: string;
  readonly site: string;
  /** For a persisted stage. */
  readonly level?: string;
  /** For a shuffle. */
  readonly buckets?: number;
  readonly snapshots: readonly SnapshotId[];
  readonly tasks: readonly { readonly partition: number; readonly inputs: readonly TaskInput[] }[];
}

/** What every task of a job is told. */
export interface ForTasks {
  readonly id: number;
  /** The executor bundle's entry, among Spark's files. */
  readonly entry: string;
  readonly maxResultBytes: number;
  /** Results go to an OutputFormat, as records. */
  readonly toHadoop: boolean;
}

/** From the driver to the bridge. Each gets a `Reply`. */
export type Request =
  | {
      readonly type: "start";
      readonly settings: Readonly<Record<string, string>>;
      readonly defaults: Readonly<Record<string, string>>;
      /** Named pipes, for requests that are waited for synchronously. */
      readonly questions: string;
      readonly answers: string;
    }
  | { readonly type: "ship"; readonly uri: string }
  | { readonly type: "snapshot"; readonly snapshot: SnapshotId; readonly needs: readonly SnapshotId[] }
  | ({ readonly type: "stage" } & StageDefinition)
  /** Answered when the job has ended. */
  | ({
      readonly type: "run";
      readonly job: number;
      readonly forTasks: ForTasks;
      readonly hadoopOutput?: HadoopFormat;
    } & StageDefinition)
  | { readonly type: "cancel"; readonly job: number }
  | { readonly type: "release-stage"; readonly name: string }
  | { readonly type: "release-snapshot"; readonly snapshot: SnapshotId }
  | { readonly type: "open-input"; readonly name: string; readonly site: string; readonly options: HadoopFormat }
  | ({ readonly type: "file" } & FileRequest);

export interface Reply {
  readonly type: "reply";
  readonly id: number;
  readonly value?: unknown;
  readonly error?: string;
}

/** From an executor to a task server. Its blobs are the plan, the splits, and the snapshots that are `added`. */
export interface TaskOrder {
  readonly task: TaskIdentity;
  readonly job: ForTasks;
  readonly added: readonly { readonly id: SnapshotId; readonly needs: number[] }[];
  readonly dropped: readonly SnapshotId[];
  /** The file that holds the task's input, and where each leaf's blocks lie in it. */
  readonly spool: string;
  readonly ranges: Readonly<Record<string, readonly (readonly [offset: number, length: number])[]>>;
}

/** Its blobs are the accumulators' updates. */
export interface Success {
  readonly type: "succeeded";
  readonly accumulators: readonly number[];
  readonly warnings: readonly Warning[];
  readonly metrics: TaskMetrics;
}

export type Failure = { readonly message: string; readonly retry: boolean } & (
  | /** Its blob is what was thrown. */ { readonly type: "threw" }
    /** After a `fatal` one, the process takes no more tasks. */
  | { readonly type: "fault"; readonly code: string; readonly fatal?: boolean }
);

/** What an executor passes on to the driver. */
export type TaskNews =
  | { readonly type: "started"; readonly worker: string }
  | { readonly type: "progress"; readonly rowsRead: number }
  | { readonly type: "log"; readonly stream: "stdout" | "stderr" }
  | Success
  | Failure;

export type FromTaskServer =
  | TaskNews
  | { readonly type: "ready" }
  | { readonly type: "block"; readonly bucket: number }
  | ({ readonly type: "file" } & FileRequest);

/** `attemptId` is Spark's. It covers the persisted stages that the attempt computes on its way. */
export type TaskEvent = TaskNews & { readonly job: number; readonly task: TaskIdentity; readonly attemptId: number };

export type BridgeEvent = TaskEvent | { readonly type: "result"; readonly job: number; readonly partition: number };
