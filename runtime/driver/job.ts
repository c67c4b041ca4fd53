// Runs one result stage on the backend, and settles what that leaves: accumulators, events, output not to be kept.
import type { Job } from "../plan/backend.js";
import type { EngineEvent, Outcome } from "../plan/events.js";
import type { CutStage } from "../plan/node.js";
import { untilAborted } from "../plan/shared-work.js";
import type { Origin } from "../plan/stage.js";
import { postOrder } from "../plan/walk.js";
import { DriverBroadcast } from "../shared/broadcast.js";
import type { Engine } from "./engine.js";

export interface JobRequest extends Pick<
  Job,
  "partitions" | "signal" | "maxResultBytes" | "hadoopOutput" | "onResult" | "onSpool"
> {
  readonly stage: CutStage;
  readonly origin: Origin;
  /** Whether a task's accumulator updates count. Asked once for each task that has any. */
  counts(stageId: number, partition: number): boolean;
}

export async function runJob(engine: Engine, { origin, counts, ...request }: JobRequest): Promise<void> {
  const backend = await untilAborted(engine.backend, request.signal);
  request.signal.throwIfAborted();
  const id = engine.nextJobId();
  const stages = new Map(postOrder(request.stage, ({ parents }) => parents).map((stage) => [stage.plan.id, stage]));
  const started = new Set<CutStage>();
  const controller = new AbortController();
  const abort = (): void => controller.abort(request.signal.reason);

  // A destroyed broadcast matters only to a stage that has to run, not to one whose output is still there.
  function onEvent(event: EngineEvent): void {
    const stage = event.type === "tasks-planned" && event.jobId === id && stages.get(event.stageId);
    if (!stage || event.count === 0 || started.has(stage)) return;
    started.add(stage);
    const failure = destroyedBroadcastIn(stage);
    if (failure) queueMicrotask(() => controller.abort(failure));
  }

  function end(outcome: Outcome, error?: string): void {
    engine.listeners.delete(listener);
    request.signal.removeEventListener("abort", abort);
    try {
      for (const stage of stages.values()) engine.ledger.commit(stage);
    } finally {
      engine.emit({ type: "job-end", jobId: id, outcome, error });
    }
  }

  const listener = { onEvent };
  engine.listeners.add(listener);
  request.signal.addEventListener("abort", abort);
  engine.emit({ type: "job-start", jobId: id, origin, stages: [...stages.values()] });
  try {
    await backend.run({
      ...request,
      id,
      signal: controller.signal,
      onUpdates(stageId, partition, updates) {
        if (updates.length > 0 && counts(stageId, partition)) engine.ledger.record(stageId, partition, updates);
      },
    });
  } catch (error) {
    if (request.signal.aborted) end("cancelled");
    else end("failed", error instanceof Error ? error.message : String(error));
    throw error;
  } finally {
    for (const { lease, plan } of started) if (lease.ended) engine.releaser.discardStage(plan.id);
  }
  end("succeeded");
}

function destroyedBroadcastIn(stage: CutStage): Error | undefined {
  const handles = stage.snapshots.flatMap(({ handles }) => handles);
  const destroyed = handles.find((handle) => handle instanceof DriverBroadcast && handle.destroyed);
  return (destroyed as DriverBroadcast<unknown> | undefined)?.useAfterDestroy();
}
