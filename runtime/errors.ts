/** Every error that rddc raises. `code` is stable, and listed in docs/errors.md. */
export class RddcError extends Error {
  override name: string = "RddcError";
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** A task failed on every attempt. `cause` is what it threw, with its fields and a stack in the user's source. */
export class TaskError extends RddcError {
  override name: string = "TaskError";
  readonly stageId: number;
  readonly partitionId: number;

  constructor(code: string, message: string, task: { stageId: number; partitionId: number; cause: unknown }) {
    super(code, message, { cause: task.cause });
    this.stageId = task.stageId;
    this.partitionId = task.partitionId;
  }
}
