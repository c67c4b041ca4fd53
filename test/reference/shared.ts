// Shared variables. With one thread and no retries, tasks simply use the driver's own.
import { AsyncLocalStorage } from "node:async_hooks";
import { RddcError, TaskError } from "./errors.js";
import { copy } from "./values.js";

const currentTask = new AsyncLocalStorage<{ stageId: number; partitionId: number; attempt: number }>();

export function taskContext() {
  const task = currentTask.getStore();
  if (!task) throw new RddcError("no-task", "taskContext() works only inside a task");
  return task;
}

export async function runTask<T>(partitionId: number, body: () => T): Promise<Awaited<T>> {
  try {
    return await currentTask.run({ stageId: 0, partitionId, attempt: 0 }, body);
  } catch (error) {
    throw error instanceof TaskError ? error : new TaskError(partitionId, error);
  }
}

export abstract class AccumulatorV2<In, Out> {
  abstract get value(): Out;
  abstract isZero(): boolean;
  abstract copy(): AccumulatorV2<In, Out>;
  abstract reset(): void;
  abstract add(x: In): void;
  abstract merge(other: this): void;
}

export function broadcast<T>(value: T) {
  const held = copy(value);
  let destroyed = false;
  return {
    get value() {
      if (destroyed) throw new RddcError("broadcast-destroyed", "The broadcast was destroyed");
      return held;
    },
    async unpersist() {},
    async destroy() {
      destroyed = true;
    },
  };
}

export function accumulator<In, Out>(first: Out, zero: () => Out, add: (sum: Out, x: In) => Out, name?: string) {
  const self = {
    name,
    value: first,
    add(x: In) {
      // rddc-ignore driver-mutation
      self.value = add(self.value, copy(x));
    },
    reset() {
      self.value = zero();
    },
  };
  return self;
}

export function totals<Sum extends number | bigint>(convert: (x: number | bigint) => Sum, name?: string) {
  let added: Sum[] = [];
  const sum = () => added.reduce((a: any, b) => a + b, convert(0)) as Sum;
  return {
    name,
    add: (x: number | bigint) => void added.push(convert(x)),
    reset: () => void (added = []),
    get value() {
      return Number(sum());
    },
    get sum() {
      return sum();
    },
    get count() {
      return added.length;
    },
    get avg() {
      return Number(sum()) / added.length;
    },
  };
}
