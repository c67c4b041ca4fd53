// What a task threw, on its way from a worker to the driver.
import { inspect } from "node:util";
import { driverCodec } from "../closure/snapshot.js";
import { unpackThrown } from "../codec/failure.js";
import { RddcError, TaskError } from "../errors.js";
import type { TaskIdentity } from "../plan/events.js";
import type { StagePlan } from "../plan/stage.js";

export class TaskFailure extends Error {
  /** From `packThrown`. */
  readonly thrown: Uint8Array;
  /** False when another attempt would surely fail in the same way. */
  readonly retry: boolean;

  constructor(thrown: Uint8Array, retry: boolean) {
    super("The task failed.");
    this.thrown = thrown;
    this.retry = retry;
  }
}

export function toTaskError(thrown: Uint8Array, { origin }: StagePlan, task: TaskIdentity): TaskError {
  const cause = unpackThrown(driverCodec(), thrown);
  const { stageId, partitionId, attempt } = task;
  const where = `Partition ${partitionId} of stage ${stageId} (${origin.method} at ${origin.site})`;
  const message = `${where} failed${attempt > 0 ? ` ${attempt + 1} times` : ""}: ${describe(cause)}`;
  const error = new TaskError(cause instanceof RddcError ? cause.code : "task-failed", message, {
    stageId,
    partitionId,
    cause,
  });
  // Where the driver happened to hear of it says nothing; where the task was does.
  const frames =
    cause instanceof Error
      ? String(cause.stack)
          .split("\n")
          .filter((line) => /^\s+at /.test(line))
      : [];
  error.stack = [`${error.name}: ${message}`, ...frames, `    at ${origin.method} (${origin.site})`].join("\n");
  return error;
}

function describe(cause: unknown): string {
  if (cause instanceof RddcError) return cause.message;
  return cause instanceof Error
    ? `${cause.name}: ${cause.message}`
    : `it threw ${inspect(cause, { breakLength: Infinity })}`;
}
