// What follows from the way that an attempt ended: a commit, a retry, recovery of lost input, or the job's failure.
import type { EngineEvent } from "../plan/events.js";
import type { BlockStore } from "../storage/block-store.js";
import { toTaskError } from "../task/failure.js";
import type { Attempt } from "./attempt.js";
import { faultError, OUTPUT_CHANGED } from "./faults.js";
import type { Ending } from "./protocol.js";
import type { Scheduler } from "./scheduler.js";
import type { Task } from "./task-graph.js";

/** Damage is not the task's fault, so even a job that allows one attempt recovers from it this often. */
const LEAST_LOSSES_ALLOWED = 4;

type EndingOf<Kind extends Ending["kind"]> = Extract<Ending, { kind: Kind }>;

export class Outcomes {
  private readonly scheduler: Scheduler;
  private readonly store: BlockStore;
  private readonly maxAttempts: number;
  private readonly emit: (event: EngineEvent) => void;

  constructor(scheduler: Scheduler, store: BlockStore, maxAttempts: number, emit: (event: EngineEvent) => void) {
    this.scheduler = scheduler;
    this.store = store;
    this.maxAttempts = maxAttempts;
    this.emit = emit;
  }

  /** Throws the job's error, if this is the end of it. */
  apply(attempt: Attempt, ending: Ending): void {
    const { run, task, identity } = attempt;
    const { plan } = task.owner.stage;
    switch (ending.kind) {
      case "succeeded":
        return this.succeed(attempt, ending);
      case "threw":
        return this.retryOrThrow(attempt, toTaskError(ending.thrown, plan, identity), ending.retry);
      case "fault":
        return this.retryOrThrow(attempt, faultError(ending, plan, identity), ending.retry);
      case "input-damaged":
        return this.recover(attempt, ending);
      case "cancelled":
        this.emit({ type: "task-end", task: identity, outcome: "cancelled" });
        return run.graph.retry(task);
    }
  }

  private succeed(attempt: Attempt, { report, output, spooled }: EndingOf<"succeeded">): void {
    const { run, task, identity } = attempt;
    const stage = task.owner.output;
    const isFirst = !stage?.counted.has(task.partition);
    const wasEvicted = stage?.evicted.delete(task.partition);
    const faithful = Array.isArray(output) || attempt.commit(output);
    if (!faithful) this.redoConsumers(attempt);
    run.graph.complete(task);
    if (spooled) run.job.onSpool!(task.partition, attempt.handOverSpool(spooled));
    if (isFirst) {
      stage?.counted.add(task.partition);
      for (const warning of report.warnings) this.emit({ type: "warning", warning, stageId: identity.stageId });
    }
    if (isFirst || (wasEvicted && !task.isRecovery))
      run.job.onUpdates(identity.stageId, task.partition, report.updates);
    this.emit({ type: "task-end", task: identity, outcome: "succeeded", metrics: report.metrics });
  }

  private retryOrThrow({ run, task, identity }: Attempt, error: Error, mayRetry: boolean): void {
    this.emit({ type: "task-end", task: identity, outcome: "failed", error: error.message });
    if (++task.failures >= this.maxAttempts || !mayRetry) throw error;
    run.graph.retry(task);
  }

  /** Forgets the damaged outputs. When the task next comes up it finds them absent, and so has them made again. */
  private recover(attempt: Attempt, { stageId, partitions }: EndingOf<"input-damaged">): void {
    const { run, task, identity } = attempt;
    const error = `Output of stage ${stageId} is missing or damaged, and is being computed again.`;
    this.emit({ type: "task-end", task: identity, outcome: "failed", error });
    const source = run.graph.stages.get(stageId)!;
    for (const output of attempt.inputsFrom(stageId, partitions)) {
      if (!this.store.markLost(output)) continue;
      if (++run.graph.taskOf(source, output.partition).losses > Math.max(this.maxAttempts, LEAST_LOSSES_ALLOWED)) {
        throw faultError(this.store.damageError(output), task.owner.stage.plan, identity);
      }
    }
    run.graph.retry(task);
  }

  /**
   * Mixing what was made from the lost output with what is made from its replacement could lose or double rows. So all
   * that came from it is computed again, except results that the driver already has: their job fails.
   */
  private redoConsumers({ task: changed, identity }: Attempt): void {
    const descendants = this.store.discardDescendants(identity.stageId);
    const isTainted = (task: Task): boolean =>
      task.dependencies.some(({ output, leaf }) =>
        output.id === identity.stageId
          ? output.isShuffle || leaf.partition === changed.partition
          : descendants.has(output.id),
      );
    for (const attempt of this.scheduler.attempts.values()) if (isTainted(attempt.task)) attempt.abort();
    for (const run of [...this.scheduler.jobs]) {
      if (run.delivered.some(isTainted))
        this.scheduler.fail(run, faultError(OUTPUT_CHANGED, changed.owner.stage.plan, identity));
    }
  }
}
