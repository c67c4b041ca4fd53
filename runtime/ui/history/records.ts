// What is remembered of a job and of its stages.
import type { Stage } from "../../plan/backend.js";
import type { Outcome } from "../../plan/events.js";
import { noTotals, StageRun, type TaskEnd } from "../activity.js";
import { clip } from "../format.js";
import type { CallView, JobSummary, JobView, StageOutline, StageView, State, TaskView, Totals } from "../views.js";
import { TaskLog } from "./task-log.js";

const MAX_LOOPS = 12;
const MAX_CODE_LENGTH = 100_000;
const MAX_TASK_ERROR_LENGTH = 500;
const MAX_JOB_ERROR_LENGTH = 4000;
/** The most that one graph shows. */
const MAX_SHOWN_STAGES = 150;

export class StageRecord extends StageRun {
  readonly log = new TaskLog();
  readonly #loops = new Map<string, readonly string[]>();
  #end = 0;

  constructor(
    stage: Stage,
    readonly outline: StageOutline,
    readonly job: JobRecord,
    /** Its parents, to stand for those whose output is there already. */
    readonly parents: readonly StageOutline[],
  ) {
    super(stage);
  }

  get state(): State {
    if (this.isComplete) return this.start === undefined ? "reused" : "succeeded";
    if (this.job.outcome === undefined) return this.start === undefined ? "waiting" : "running";
    if (this.job.outcome === "succeeded") return "succeeded";
    return this.job.outcome === "failed" && this.totals.failed > 0 ? "failed" : "cancelled";
  }

  override endTask(task: TaskView, end: TaskEnd, now: number): void {
    super.endTask(task, end, now);
    this.#end = now;
    if (end.error !== undefined) task.error = copyOf(end.error, MAX_TASK_ERROR_LENGTH);
    this.log.add(task);
    for (const { code, notes } of end.metrics?.loops ?? []) {
      if (this.#loops.size < MAX_LOOPS) this.#loops.set(copyOf(code, MAX_CODE_LENGTH), notes);
    }
  }

  view(now: number): StageView {
    const { state, start, log } = this;
    const running = Array.from(this.running, (task) => ({ ...task, duration: now - task.start }));
    return {
      ...this.outline,
      state,
      duration: start === undefined ? 0 : (state === "running" ? now : this.#end) - start,
      totals: { ...this.totals, rowsRead: this.rowsRead },
      times: log.times,
      tasks: [...log.tasks, ...running],
      folded: [...log.folded.values()],
      loops: Array.from(this.#loops, ([code, notes]) => ({ code, notes })),
    };
  }
}

export class JobRecord {
  readonly stages = new Set<StageRecord>();
  outcome: Outcome | undefined;
  #end: number | undefined;
  #error: string | undefined;
  readonly #forgotten = { count: 0, totals: noTotals() };

  constructor(
    readonly id: number,
    private readonly call: CallView,
    private readonly start: number,
  ) {}

  finish(outcome: Outcome, error: string | undefined, now: number): void {
    this.outcome = outcome;
    this.#error = error && copyOf(error, MAX_JOB_ERROR_LENGTH);
    this.#end = now;
  }

  /** Its figures stay in the job's. */
  forget(stage: StageRecord): void {
    this.stages.delete(stage);
    this.#forgotten.count++;
    addTotals(this.#forgotten.totals, stage.totals);
  }

  summary(now: number): JobSummary {
    const { id, call, start } = this;
    const totals = { ...this.#forgotten.totals };
    for (const stage of this.stages) addTotals(totals, { ...stage.totals, rowsRead: stage.rowsRead });
    return { id, ...call, state: this.outcome ?? "running", start, duration: (this.#end ?? now) - start, totals };
  }

  view(now: number): JobView {
    const all = [...this.stages].sort((a, b) => a.outline.id - b.outline.id);
    // A long job is shown around where it has come to.
    const reached = all.findLastIndex((stage) => stage.start !== undefined);
    const shown = all.slice(0, Math.max(MAX_SHOWN_STAGES, reached + 10)).slice(-MAX_SHOWN_STAGES);
    const omittedStages = this.#forgotten.count + all.length - shown.length;
    // Where stages are left out, a missing parent may be one of those.
    const reused = omittedStages > 0 ? [] : shown.flatMap(({ parents }) => parents);
    const stages = new Map(reused.map((outline) => [outline.id, viewOfReused(outline)]));
    for (const stage of shown) stages.set(stage.outline.id, stage.view(now));
    const ordered = [...stages.values()].sort((a, b) => a.id - b.id);
    return { ...this.summary(now), error: this.#error, stages: ordered, omittedStages };
  }
}

function viewOfReused(outline: StageOutline): StageView {
  return { ...outline, state: "reused", duration: 0, totals: noTotals(), tasks: [], folded: [], loops: [] };
}

function addTotals(sum: Totals, more: Totals): void {
  for (const name of Object.keys(sum) as (keyof Totals)[]) sum[name] += more[name];
}

/** A slice of a string would keep all of it alive. */
function copyOf(text: string, length: number): string {
  return text.length > length ? structuredClone(clip(text, length)) : text;
}
