import type { Worker } from "node:worker_threads";
import { mapStack } from "../closure/stack.js";
import { allSnapshots, toWire, type SnapshotWire } from "../closure/store.js";
import type { Stage } from "../plan/backend.js";
import type { Warning } from "../plan/events.js";
import { killTrees } from "../process-tree.js";
import type { Extent } from "../storage/arena.js";
import type { RoomRequest } from "../storage/output-writer.js";
import { Control } from "./control.js";
import { crashFault, exitFault, STALLED } from "./faults.js";
import type { Ending, Fault, FromWorker, TaskOrder, ToWorker, WorkerSettings } from "./protocol.js";
import { spawnWorker } from "./spawn.js";

/** How long a cancelled task has to notice, before its children are killed; and as long again before its thread is. */
const CANCEL_GRACE_MS = 100;
/** A thread that is blocked in a system call ends only when that returns, but it runs no more JavaScript. */
const EXIT_WAIT_MS = 1000;
const DISPOSE_WAIT_MS = 30_000;

export interface TaskListener {
  needRoom(request: RoomRequest): Extent | undefined;
  progress(rowsRead: number): void;
  /** Called once. With `workerDied`, the attempt had no chance to delete its spill files. */
  ended(ending: Ending, workerDied: boolean): void;
}

export interface ThreadOwner {
  needCleanup(): void;
  warn(warning: Warning): void;
}

/** Like `console.log`, carries on when the reader has gone, as `head` does. */
function print(stream: NodeJS.WriteStream, data: string | Uint8Array): void {
  stream.write(data, (error) => {
    if (error && stream.listenerCount("error") === 0) stream.once("error", () => {});
  });
}

/** The driver's handle on one worker thread. It keeps the process alive only while it works. */
export class Thread {
  isAlive = true;
  hasWorked = false;
  private readonly owner: ThreadOwner;
  private readonly control = new Control();
  private readonly worker: Worker;
  private readonly plans = new Set<number>();
  /** The stages whose snapshots are all known to be on the worker. */
  private readonly equipped = new Set<number>();
  private readonly snapshots = new Set<number>();
  private readonly unwantedSnapshots = new Set<number>();
  private listener: TaskListener | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isEnding = false;
  private causeOfDeath: Fault | undefined;
  private onGone: (() => void) | undefined;

  constructor(settings: Omit<WorkerSettings, "control">, owner: ThreadOwner) {
    this.owner = owner;
    this.worker = spawnWorker({ ...settings, control: this.control.buffer });
    this.worker.on("message", (message: FromWorker) => this.receive(message));
    this.worker.on("error", (error) => (this.causeOfDeath ??= crashFault(error)));
    this.worker.on("exit", (code) => this.gone(this.causeOfDeath ?? exitFault(code)));
    this.worker.unref();
  }

  get planCount(): number {
    return this.plans.size;
  }

  get snapshotCount(): number {
    return this.snapshots.size;
  }

  run(stage: Stage, order: TaskOrder, listener: TaskListener): void {
    const { plan } = stage;
    const snapshots: SnapshotWire[] = this.equipped.has(plan.id)
      ? []
      : allSnapshots(stage.snapshots)
          .filter(({ id }) => !this.snapshots.has(id))
          .map(toWire);
    this.control.cancelled = false;
    this.send({ type: "run", order, plan: this.plans.has(plan.id) ? undefined : plan, snapshots });
    for (const { id } of snapshots) this.snapshots.add(id);
    this.plans.add(plan.id);
    this.equipped.add(plan.id);
    this.listener = listener;
    this.hasWorked = true;
    this.worker.ref();
  }

  /** Asks the task to end, and then insists. */
  cancel(): void {
    if (this.listener === undefined || this.control.cancelled) return;
    this.control.cancelled = true;
    this.after(CANCEL_GRACE_MS, () => {
      // Children first, while their thread is still there to collect them.
      this.killChildren();
      this.after(CANCEL_GRACE_MS, () => this.terminate());
    });
  }

  dropPlans(stageIds: readonly number[]): void {
    const held = stageIds.filter((id) => this.plans.delete(id));
    for (const id of held) this.equipped.delete(id);
    if (held.length > 0) this.send({ type: "drop", stageIds: held, snapshotIds: [] });
  }

  /** Waits for the running task, which may still use the snapshot. */
  dropSnapshot(id: number): void {
    if (this.snapshots.has(id)) this.unwantedSnapshots.add(id);
    if (this.listener === undefined) this.dropUnwantedSnapshots();
  }

  /** Ends an idle worker, once it has disposed of its `perExecutor` values. */
  async stop(): Promise<void> {
    if (!this.isAlive) return;
    const gone = new Promise<void>((resolve) => (this.onGone = resolve));
    if (this.hasWorked) {
      this.send({ type: "stop" });
      this.after(DISPOSE_WAIT_MS, () => this.stopped(`It took more than ${DISPOSE_WAIT_MS / 1000} seconds.`));
    } else {
      this.terminate();
    }
    await gone;
  }

  killChildren(): void {
    killTrees(this.control.children);
  }

  terminate(): void {
    this.isEnding = true;
    void this.worker.terminate();
    this.after(EXIT_WAIT_MS, () => this.gone(exitFault(1)));
  }

  private receive(message: FromWorker): void {
    switch (message.type) {
      case "ended":
        // A thread that is being terminated is not free for another task: its exit ends this one.
        if (!this.isEnding) this.endTask(message.ending, false);
        return;
      case "need-room":
        return this.control.answer(this.listener?.needRoom(message));
      case "need-cleanup":
        if (this.isAlive) this.owner.needCleanup();
        return this.control.answer();
      case "progress":
        return this.listener?.progress(message.rowsRead);
      case "log":
        print(process[message.stream], message.data);
        return this.control.logPrinted();
      case "stalled":
        this.causeOfDeath = STALLED;
        return;
      case "stopped":
        return this.stopped(message.error);
    }
  }

  private endTask(ending: Ending, workerDied: boolean): void {
    const { listener } = this;
    this.listener = undefined;
    clearTimeout(this.timer);
    this.worker.unref();
    this.dropUnwantedSnapshots();
    listener?.ended(ending, workerDied);
  }

  private stopped(error: string | undefined): void {
    if (error !== undefined) {
      this.owner.warn({
        code: "dispose-failed",
        message: `Disposing of a perExecutor value failed. ${mapStack(error)}`,
      });
    }
    this.terminate();
  }

  private gone(fault: Fault): void {
    if (!this.isAlive) return;
    this.isAlive = false;
    this.killChildren();
    if (this.listener === undefined && !this.isEnding) {
      this.owner.warn({ code: fault.code, message: `Between tasks: ${fault.message}` });
    }
    this.endTask(fault, true);
    this.onGone?.();
  }

  private dropUnwantedSnapshots(): void {
    if (this.unwantedSnapshots.size === 0) return;
    this.send({ type: "drop", stageIds: [], snapshotIds: [...this.unwantedSnapshots] });
    for (const id of this.unwantedSnapshots) this.snapshots.delete(id);
    this.unwantedSnapshots.clear();
    this.equipped.clear();
  }

  private after(milliseconds: number, action: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(action, milliseconds);
  }

  private send(message: ToWorker): void {
    this.worker.postMessage(message);
  }
}
