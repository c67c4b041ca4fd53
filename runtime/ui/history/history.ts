// All that the UI knows of a Context. The oldest is forgotten first, so that its size does not grow with the program's.
import type { Listener } from "../../driver/engine.js";
import type { Settings } from "../../driver/options.js";
import type { Stage } from "../../plan/backend.js";
import type { EngineEvent, Warning } from "../../plan/events.js";
import { Activity, viewOfCall } from "../activity.js";
import type { JobView, Overview, Report } from "../views.js";
import { Caches } from "./caches.js";
import { Outlines } from "./outline.js";
import { JobRecord, StageRecord } from "./records.js";

const MAX_JOBS = 200;
const MAX_STAGES = 1000;
const MAX_TASKS = 20_000;
const MAX_WARNINGS = 20;
const TASKS_BETWEEN_TRIMS = 1000;

export class History implements Listener {
  readonly #epoch = Date.now();
  readonly #origin = performance.now();
  readonly #jobs = new Map<number, JobRecord>();
  /** In the order that they were planned. */
  readonly #stages = new Set<StageRecord>();
  /** By stage id. An accumulator's update names no job, and belongs to the latest. */
  readonly #runs = new Map<number, StageRecord[]>();
  readonly #caches = new Caches();
  readonly #warnings = new Map<string, Warning>();
  readonly #outlines = new Outlines();
  readonly #activity = new Activity((stage, jobId) => this.#addStage(stage, this.#jobs.get(jobId)!));
  #jobCount = 0;
  #taskCount = 0;

  constructor(private readonly settings: Pick<Settings, "appName" | "master" | "memoryBytes">) {}

  onEvent(event: EngineEvent): void {
    const now = this.#now();
    this.#activity.apply(event, now);
    switch (event.type) {
      case "job-start":
        this.#jobCount++;
        return void this.#jobs.set(event.jobId, new JobRecord(event.jobId, viewOfCall(event.origin), now));
      case "job-end":
        this.#jobs.get(event.jobId)?.finish(event.outcome, event.error, now);
        return this.#trim();
      case "task-end":
        if (++this.#taskCount % TASKS_BETWEEN_TRIMS === 0) this.#trim();
        return;
      case "accumulator": {
        const tasks = this.#runsOf(event.stageId).map(({ log }) => log.succeededAt(event.partitionId));
        const task = tasks.findLast(Boolean);
        if (task) (task.accumulators ??= []).push([event.name, event.update]);
        return;
      }
      case "stored":
        return this.#caches.update(event);
      case "warning":
        if (this.#warnings.size < MAX_WARNINGS) this.#warnings.set(event.warning.message, event.warning);
    }
  }

  overview(): Overview {
    const { appName, master, memoryBytes } = this.settings;
    const now = this.#now();
    return {
      appName,
      master,
      memoryBytes,
      epoch: this.#epoch,
      jobCount: this.#jobCount,
      jobs: Array.from(this.#jobs.values(), (job) => job.summary(now)),
      caches: this.#caches.views(),
      warnings: Array.from(this.#warnings.values(), ({ code, message }) => ({ code, message })),
    };
  }

  job(id: number): JobView | undefined {
    return this.#jobs.get(id)?.view(this.#now());
  }

  /** For when the Context or the process ends, which cuts short whatever still runs. */
  finalReport(): Report {
    for (const { id, outcome } of [...this.#jobs.values()]) {
      if (outcome === undefined) this.onEvent({ type: "job-end", jobId: id, outcome: "cancelled" });
    }
    return { overview: this.overview(), jobs: Array.from(this.#jobs.keys(), (id) => this.job(id)!) };
  }

  #now(): number {
    return performance.now() - this.#origin;
  }

  #runsOf(stageId: number): StageRecord[] {
    return this.#runs.get(stageId) ?? [];
  }

  #addStage(stage: Stage, job: JobRecord): StageRecord {
    const parents = stage.parents.map((parent) => this.#outlines.of(parent));
    const record = new StageRecord(stage, this.#outlines.of(stage), job, parents);
    job.stages.add(record);
    this.#stages.add(record);
    this.#runs.set(stage.plan.id, [...this.#runsOf(stage.plan.id), record]);
    this.#caches.expect(stage.plan);
    return record;
  }

  #forgetStage(stage: StageRecord): void {
    const { id } = stage.outline;
    const others = this.#runsOf(id).filter((run) => run !== stage);
    if (others.length > 0) this.#runs.set(id, others);
    else this.#runs.delete(id);
    this.#stages.delete(stage);
    stage.job.forget(stage);
  }

  #trim(): void {
    for (const job of this.#jobs.values()) {
      if (this.#jobs.size <= MAX_JOBS) break;
      if (job.outcome === undefined) continue;
      this.#jobs.delete(job.id);
      for (const stage of job.stages) this.#forgetStage(stage);
    }
    const over = [...this.#stages].filter((stage) => stage.job.outcome !== undefined || stage.isComplete);
    let stages = over.length;
    let tasks = over.reduce((count, { log }) => count + log.tasks.length, 0);
    for (const stage of over) {
      if (stages <= MAX_STAGES && tasks <= MAX_TASKS) break;
      stages--;
      tasks -= stage.log.tasks.length;
      this.#forgetStage(stage);
    }
    if (this.#activity.isIdle) this.#caches.trim();
  }
}
