// What the user is told when an attempt fails for a reason other than what the task threw.
import { inspect } from "node:util";
import { mapStack } from "../closure/stack.js";
import { TaskError } from "../errors.js";
import type { TaskIdentity } from "../plan/events.js";
import type { StagePlan } from "../plan/stage.js";
import { errorCode } from "../storage/scratch.js";
import type { Fault } from "./protocol.js";

function fault(code: string, message: string, cause?: unknown): Fault {
  return { kind: "fault", code, message, cause, retry: true };
}

export const STALLED = fault(
  "task-stalled",
  "The task awaits a promise that nothing is left to settle. Make sure that every path resolves or rejects it.",
);

export const OUTPUT_CHANGED = fault(
  "nondeterministic-recomputation",
  "Its output was lost and came out different when it was computed again, after results had been made from the first. " +
    "A function in or before this stage is not deterministic: take randomness from a seed, or checkpoint the RDD. " +
    "Running the action again gives a consistent result.",
);

export function exitFault(exitCode: number): Fault {
  const advice = "A task must not call process.exit(); throw an error instead.";
  return fault("worker-lost", `The worker thread exited with code ${exitCode}. ${advice}`);
}

export function crashFault(error: unknown): Fault {
  if (errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY") {
    const advice =
      "Hold less at once in the task's own code, use more partitions, or raise Node's --max-old-space-size.";
    return fault("worker-out-of-memory", `The worker thread ran out of heap memory. ${advice}`, error);
  }
  if (error instanceof Error && error.stack !== undefined) error.stack = mapStack(error.stack);
  const what = error instanceof Error ? `${error.name}: ${error.message}` : inspect(error);
  return fault("worker-lost", `The worker thread was ended by an error that nothing caught: ${what}`, error);
}

export function faultError(
  { code, message, cause }: Pick<Fault, "code" | "message" | "cause">,
  { origin }: StagePlan,
  { stageId, partitionId }: TaskIdentity,
): TaskError {
  const where = `Partition ${partitionId} of stage ${stageId} (${origin.method} at ${origin.site})`;
  return new TaskError(code, `${where} failed. ${message}`, { stageId, partitionId, cause });
}
