// Gathers the steps above an operator, and runs each batch of their input through one loop into the operator's sink.
import { MAX_STEPS } from "../fuse/fuse.js";
import { yieldSink } from "../fuse/sinks/simple.js";
import { sourceOf } from "../fuse/sources/index.js";
import type { FusedStep, Loop, Sink } from "../fuse/types.js";
import type { Operator, Origin, PartitionOf, Step } from "../plan/stage.js";
import { openOperator } from "./operators.js";
import type { Task } from "./task.js";
import type { Batch, ValueBatch } from "./types.js";
import { KEEPS_WAITING, type Batches, type Waits } from "./waiting.js";

/** Steps that have yet to be applied, and the loops written for them so far. */
export class Chain {
  private readonly loops = new Map<string, Loop>();
  private sink: Sink | undefined;

  constructor(
    private readonly task: Task,
    readonly steps: readonly FusedStep[] = [],
  ) {}

  run(batch: Batch, sink: Sink): Iterable<unknown> {
    if (sink !== this.sink) this.loops.clear();
    this.sink = sink;
    const source = sourceOf(batch, this.task.codec);
    let loop = this.loops.get(source.key);
    if (!loop) this.loops.set(source.key, (loop = this.task.createLoop(source, this.steps, sink)));
    return loop(batch) ?? [];
  }
}

export interface Feed {
  readonly batch: Batch;
  readonly chain: Chain;
}

/** A union is seen through, so that each of its inputs is fused with the steps below it. */
export function* feed(
  task: Task,
  { input, partition }: PartitionOf,
  below: readonly FusedStep[] = [],
): Generator<Feed | Promise<unknown>> {
  const { operators } = task.plan;
  const steps = [...below];
  let operator = operators[input];
  for (; operator.kind === "step" && steps.length < MAX_STEPS; operator = operators[input]) {
    steps.unshift(fusedStep(task, operator.step, partition, operator.origin));
    input = operator.input;
  }
  if (operator.kind === "concat") {
    const parts = operator.parts[partition];
    if (parts.length > 1 && mayWaitBefore(operators, input)) yield KEEPS_WAITING;
    for (const part of parts) yield* feed(task, part, steps);
    return;
  }
  const chain = new Chain(task, steps);
  const source = { input, partition };
  for (const batch of operator.kind === "step"
    ? pullValues(task, source, operator.origin)
    : openOperator(task, operator, source)) {
    yield batch instanceof Promise ? batch : { batch, chain };
  }
}

function fusedStep(task: Task, step: Step, partition: number, origin: Origin): FusedStep {
  if (step.kind === "renew") return { kind: "map", fn: task.restored.renewer(step.snapshots), origin };
  return "fn" in step ? { kind: step.kind, ...task.callback(step.fn, partition, origin) } : { ...step, origin };
}

/** An operator's inputs come before it in the plan. */
function mayWaitBefore(operators: readonly Operator[], index: number): boolean {
  return operators.slice(0, index).some(({ kind }) => kind === "partitions" || kind === "stream" || kind === "read");
}

/** Runs the whole input into a sink. `shortcut` may take a batch that has no steps to go through. */
export function* drain(task: Task, input: PartitionOf, sink: Sink, shortcut?: (batch: Batch) => boolean): Waits {
  for (const next of feed(task, input)) {
    if (next instanceof Promise) yield next;
    else if (next.chain.steps.length > 0 || !shortcut?.(next.batch)) {
      for (const pending of next.chain.run(next.batch, sink)) yield Promise.resolve(pending);
    }
  }
}

/** The input as real elements, each computed when it is asked for. */
export function* pullValues(task: Task, input: PartitionOf, origin: Origin): Batches<ValueBatch> {
  const sink = yieldSink(origin);
  for (const next of feed(task, input)) {
    if (next instanceof Promise) yield next;
    else if (next.batch.kind === "values" && next.chain.steps.length === 0) yield next.batch;
    else yield { kind: "values", values: next.chain.run(next.batch, sink) };
  }
}
