export class RddcError extends Error {
  override name = "RddcError";
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export class TaskError extends RddcError {
  override name = "TaskError";
  readonly stageId = 0;
  readonly partitionId: number;

  constructor(partitionId: number, cause: unknown) {
    super("task-failed", `A task failed: ${String(cause)}`, { cause });
    this.partitionId = partitionId;
  }
}

export function demand(condition: unknown, message: string, code = "invalid-argument"): asserts condition {
  if (!condition) throw new RddcError(code, message);
}

export function partitionCount(count: number): number {
  demand(Number.isInteger(count) && count > 0, `The number of partitions must be positive, not ${count}`);
  return count;
}
