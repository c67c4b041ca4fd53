// Follows the events of running jobs to the stages that they are about.
import type { Stage } from "../plan/backend.js";
import type { EngineEvent, TaskIdentity } from "../plan/events.js";
import type { Origin, StagePlan } from "../plan/stage.js";
import type { CallView, TaskView, Totals } from "./views.js";

export type TaskEnd = Omit<Extract<EngineEvent, { type: "task-end" }>, "type" | "task">;

export function noTotals(): Totals {
  return {
    planned: 0,
    succeeded: 0,
    failed: 0,
    rowsRead: 0,
    rowsWritten: 0,
    bytesWritten: 0,
    bytesShuffled: 0,
    bytesSpilled: 0,
  };
}

export function viewOfCall({ method, site, rddName }: Origin): CallView {
  return { method, site: site.replace(/^.*[\\/]|:\d+$/g, ""), name: rddName };
}

/** A stage goes by the name of the RDD that it makes, or else of the one that its last call takes. */
export function viewOfStage({ origin, operators }: StagePlan): CallView {
  const taken = operators.findLast((operator) => operator.origin.site !== origin.site);
  return viewOfCall({
    ...origin,
    rddName: origin.rddName ?? (taken?.kind === "stored" ? undefined : taken?.origin.rddName),
  });
}

/** What one job does of one stage. */
export class StageRun {
  /** Rows and bytes are those of the attempts that succeeded. */
  readonly totals = noTotals();
  readonly running = new Set<TaskView>();
  start: number | undefined;
  readonly #shuffles: boolean;

  constructor({ plan }: Stage) {
    this.#shuffles = plan.output.kind === "shuffle";
  }

  get isComplete(): boolean {
    return this.totals.succeeded >= this.totals.planned;
  }

  /** With what the running tasks have read so far. */
  get rowsRead(): number {
    return [...this.running].reduce((rows, task) => rows + task.rowsRead, this.totals.rowsRead);
  }

  startTask({ partitionId: partition, attempt }: TaskIdentity, worker: string, start: number): TaskView {
    const counts = { rowsRead: 0, rowsWritten: 0, bytesWritten: 0, bytesSpilled: 0 };
    const task: TaskView = { partition, attempt, worker, start, duration: 0, state: "running", ...counts };
    this.start ??= start;
    this.running.add(task);
    return task;
  }

  endTask(task: TaskView, { outcome, metrics }: TaskEnd, now: number): void {
    this.running.delete(task);
    task.state = outcome;
    task.duration = now - task.start;
    if (outcome !== "cancelled") this.totals[outcome]++;
    if (!metrics) return;
    for (const name of ["rowsRead", "rowsWritten", "bytesWritten", "bytesSpilled"] as const) {
      this.totals[name] += task[name] = metrics[name];
    }
    if (this.#shuffles) this.totals.bytesShuffled += metrics.bytesWritten;
  }
}

export class Activity<Run extends StageRun> {
  readonly #jobs = new Map<number, { stages: Map<number, Stage>; runs: Map<number, Run> }>();
  readonly #tasks = new Map<string, { jobId: number; run: Run; task: TaskView }>();

  /** `createRun` is called when a job first plans tasks of a stage. */
  constructor(private readonly createRun: (stage: Stage, jobId: number) => Run) {}

  get isIdle(): boolean {
    return this.#jobs.size === 0;
  }

  runs(): Run[] {
    return [...this.#jobs.values()].flatMap(({ runs }) => [...runs.values()]);
  }

  apply(event: EngineEvent, now: number): void {
    switch (event.type) {
      case "job-start": {
        const stages = new Map(event.stages.map((stage) => [stage.plan.id, stage]));
        return void this.#jobs.set(event.jobId, { stages, runs: new Map() });
      }
      case "job-end":
        return this.#endJob(event.jobId, now);
      case "tasks-planned": {
        const run = this.#runOf(event.jobId, event.stageId);
        if (run) run.totals.planned += event.count;
        return;
      }
      case "task-start": {
        const { jobId, task, worker } = event;
        const run = this.#runOf(jobId, task.stageId);
        if (run) this.#tasks.set(keyOf(task), { jobId, run, task: run.startTask(task, worker, now) });
        return;
      }
      case "task-progress": {
        const running = this.#tasks.get(keyOf(event.task));
        if (running) running.task.rowsRead = event.rowsRead;
        return;
      }
      case "task-end": {
        const running = this.#tasks.get(keyOf(event.task));
        this.#tasks.delete(keyOf(event.task));
        return running?.run.endTask(running.task, event, now);
      }
    }
  }

  #runOf(jobId: number, stageId: number): Run | undefined {
    const job = this.#jobs.get(jobId);
    const stage = job?.stages.get(stageId);
    if (stage && !job!.runs.has(stageId)) job!.runs.set(stageId, this.createRun(stage, jobId));
    return job?.runs.get(stageId);
  }

  /** A backend need not report the end of the tasks that it abandons. */
  #endJob(jobId: number, now: number): void {
    this.#jobs.delete(jobId);
    for (const [key, running] of this.#tasks) {
      if (running.jobId !== jobId) continue;
      this.#tasks.delete(key);
      running.run.endTask(running.task, { outcome: "cancelled" }, now);
    }
  }
}

function keyOf({ stageId, partitionId, attempt }: TaskIdentity): string {
  return `${stageId}:${partitionId}:${attempt}`;
}
