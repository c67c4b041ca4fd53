import { RddcError } from "../errors.js";
import type { TaskIdentity } from "../plan/events.js";

// On the global object, because a worker and the user's code may each have loaded a copy of this module.
const CURRENT_TASK = Symbol.for("rddc.currentTask");
const thread = globalThis as { [CURRENT_TASK]?: TaskIdentity };

export function currentTask(): TaskIdentity | undefined {
  return thread[CURRENT_TASK];
}

export function setCurrentTask(task: TaskIdentity | undefined): void {
  thread[CURRENT_TASK] = task;
}

export function nestedRdd(what: string): RddcError {
  return new RddcError(
    "nested-rdd",
    `${what}, but only the driver can use an RDD or a Context. Join the two RDDs, or collect one and broadcast it.`,
  );
}
