// What the driver and the backends report as they work. Progress bars and the UI are drawn from these alone.
import type { TaskMetrics } from "../task/types.js";
import type { Stage } from "./backend.js";
import type { Origin } from "./stage.js";

export interface TaskIdentity {
  readonly stageId: number;
  readonly partitionId: number;
  /** Counts from 0. */
  readonly attempt: number;
}

export type Outcome = "succeeded" | "failed" | "cancelled";

export type EngineEvent =
  // From the driver.
  | {
      readonly type: "job-start";
      readonly jobId: number;
      readonly origin: Origin;
      /** Parents first. A listener lets go of them when the job ends, or their output is never freed. */
      readonly stages: readonly Stage[];
    }
  | { readonly type: "job-end"; readonly jobId: number; readonly outcome: Outcome; readonly error?: string }
  | {
      readonly type: "accumulator";
      readonly stageId: number;
      readonly partitionId: number;
      readonly name: string;
      readonly update: string;
    }
  // From the backend. "tasks-planned" says how many more tasks of a stage are to run.
  | { readonly type: "tasks-planned"; readonly jobId: number; readonly stageId: number; readonly count: number }
  | { readonly type: "task-start"; readonly jobId: number; readonly task: TaskIdentity; readonly worker: string }
  | { readonly type: "task-progress"; readonly task: TaskIdentity; readonly rowsRead: number }
  | {
      readonly type: "task-end";
      readonly task: TaskIdentity;
      readonly outcome: Outcome;
      readonly metrics?: TaskMetrics;
      readonly error?: string;
    }
  /** Both sizes are 0 when the partition is no longer stored. */
  | {
      readonly type: "stored";
      readonly stageId: number;
      readonly partitionId: number;
      readonly memoryBytes: number;
      readonly diskBytes: number;
    }
  /** `stageId` is given with what a task reported. */
  | { readonly type: "warning"; readonly warning: Warning; readonly stageId?: number };

/** The driver prints each distinct warning once an action. With `count`, it prints the total when the action ends. */
export interface Warning {
  readonly code: string;
  readonly message: string;
  readonly count?: number;
}
