import type { Spool } from "../plan/backend.js";
import type { TaskIdentity } from "../plan/events.js";
import { partitionKey } from "../plan/leaves.js";
import type { Extent } from "../storage/arena.js";
import type { BlockStore } from "../storage/block-store.js";
import type { RoomRequest, WrittenOutput } from "../storage/output-writer.js";
import type { Reservation } from "../storage/reservation.js";
import type { TaskOutput } from "../storage/stage-output.js";
import type { JobRun } from "./job-run.js";
import type { LeafInput, TaskOrder } from "./protocol.js";
import type { Task } from "./task-graph.js";
import type { Thread } from "./thread.js";

/** One run of a task on a thread, and what it holds of storage meanwhile. */
export class Attempt {
  readonly run: JobRun;
  readonly task: Task;
  readonly slot: number;
  readonly identity: TaskIdentity;
  /** Other jobs' tasks for the same output, which wait for this one. */
  readonly followers: { readonly run: JobRun; readonly task: Task }[] = [];
  /** Whatever it goes on to produce is thrown away. */
  isAborted = false;
  private readonly store: BlockStore;
  private readonly thread: Thread;
  private readonly file: number;
  private readonly pinned: TaskOutput[] = [];
  private reservation: Reservation | undefined;
  private mayHaveSpool = false;

  constructor(run: JobRun, task: Task, place: { slot: number; thread: Thread; file: number }, store: BlockStore) {
    this.run = run;
    this.task = task;
    this.slot = place.slot;
    this.thread = place.thread;
    this.file = place.file;
    this.store = store;
    this.identity = { stageId: task.owner.stage.plan.id, partitionId: task.partition, attempt: task.attempts++ };
  }

  /** Pins the inputs and reserves room for the output. */
  prepare(): TaskOrder {
    const { splits, dependencies, owner } = this.task;
    const inputs = new Map<string, LeafInput>();
    for (const leaf of splits) inputs.set(partitionKey(leaf), { split: owner.stage.split(leaf) });
    for (const { leaf, output } of dependencies) {
      const blocks = this.store.locate(output, leaf.partition, this.pinned).toWire();
      inputs.set(partitionKey(leaf), { stageId: output.id, blocks });
      owner.output?.sources.add(output);
    }
    this.reservation = owner.output && this.store.reserve(owner.output, this.file);
    const destination = this.reservation?.destination ?? { file: this.file };
    const { maxResultBytes, onSpool } = this.run.job;
    this.mayHaveSpool = !owner.output && onSpool !== undefined;
    return { task: this.identity, inputs, destination, maxResultBytes, maySpool: this.mayHaveSpool };
  }

  moreRoom(request: RoomRequest): Extent | undefined {
    return this.reservation && this.store.extend(this.reservation, request);
  }

  abort(): void {
    this.isAborted = true;
    this.thread.cancel();
  }

  /** The outputs of a stage as this attempt was told of them. They may have been replaced since. */
  inputsFrom(stageId: number, partitions: readonly number[]): TaskOutput[] {
    const wanted = new Set(partitions);
    return this.pinned.filter(({ stage, partition }) => stage.id === stageId && wanted.has(partition));
  }

  /** Returns false if the output replaces a lost one and differs from it. */
  commit(written: WrittenOutput): boolean {
    const reservation = this.reservation!;
    this.reservation = undefined;
    return this.store.commit(reservation, this.task.partition, this.slot, written);
  }

  /** The file then belongs to whoever takes the spool. */
  handOverSpool(written: WrittenOutput): Spool {
    this.mayHaveSpool = false;
    return this.store.spoolOf(this.file, written);
  }

  /** Frees all that it holds and did not commit. */
  release(workerDied: boolean): void {
    if (this.reservation !== undefined) this.store.abandon(this.reservation);
    if (workerDied || this.mayHaveSpool) this.store.deleteFilesOf(this.file);
    this.store.unpin(this.pinned);
  }
}
