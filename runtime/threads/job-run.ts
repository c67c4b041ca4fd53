import type { Job } from "../plan/backend.js";
import type { EngineEvent } from "../plan/events.js";
import type { BlockStore } from "../storage/block-store.js";
import { TaskGraph, type Task } from "./task-graph.js";

/** A job, from when it is submitted until the last of its tasks has ended. */
export class JobRun {
  readonly job: Job;
  readonly graph: TaskGraph;
  /** Resolves when the job is over, whichever way. */
  readonly over: Promise<void>;
  /** The tasks whose results the driver has been given. */
  readonly delivered: Task[] = [];
  running = 0;
  /** Set once: no more tasks start, and the job fails when the running ones have ended. */
  failure: { readonly reason: unknown } | undefined;
  /** Whether its tasks have waited long enough for the workers that they prefer. */
  runsAnywhere = false;
  localityTimer: NodeJS.Timeout | undefined;
  private markOver!: () => void;

  constructor(job: Job, store: BlockStore, emit: (event: EngineEvent) => void) {
    this.job = job;
    this.graph = new TaskGraph(store, (stageId, count) =>
      emit({ type: "tasks-planned", jobId: job.id, stageId, count }),
    );
    this.over = new Promise((resolve) => (this.markOver = resolve));
  }

  get isDone(): boolean {
    return this.running === 0 && (this.failure !== undefined || this.delivered.length === this.job.partitions.length);
  }

  close(): void {
    clearTimeout(this.localityTimer);
    this.graph.dissolve();
    this.markOver();
  }
}
