import type { WorkerSettings } from "./protocol.js";
import { Thread, type ThreadOwner } from "./thread.js";

/** These start while the driver is still planning. The rest wait for a task, so that a small job stays cheap. */
const EARLY_THREADS = 2;

/** The pools whose workers may hold `perExecutor` values. One listener serves them all. */
const working = new Set<Pool>();

function retireAll(): void {
  for (const pool of working) void pool.retire();
}

/** A fixed number of slots, each with a thread that is started when it is needed, and again after it dies. */
export class Pool {
  readonly size: number;
  private readonly settings: Omit<WorkerSettings, "control">;
  private readonly owner: ThreadOwner;
  private readonly slots = new Map<number, Thread>();
  private readonly retiring = new Map<Thread, Promise<void>>();

  constructor(size: number, settings: Omit<WorkerSettings, "control">, owner: ThreadOwner) {
    this.size = size;
    this.settings = settings;
    this.owner = owner;
    for (let slot = 0; slot < Math.min(size, EARLY_THREADS); slot++) this.start(slot);
  }

  get threads(): Thread[] {
    return [...this.slots.values(), ...this.retiring.keys()].filter((thread) => thread.isAlive);
  }

  /** The thread that is to run a task in this slot. */
  threadFor(slot: number): Thread {
    if (working.size === 0) process.on("beforeExit", retireAll);
    working.add(this);
    const thread = this.slots.get(slot);
    return thread?.isAlive ? thread : this.start(slot);
  }

  /** Stops every thread, none of which may have a task. The pool can still be used. */
  async retire(): Promise<void> {
    if (working.delete(this) && working.size === 0) process.off("beforeExit", retireAll);
    for (const thread of this.slots.values()) {
      this.retiring.set(
        thread,
        thread.stop().finally(() => this.retiring.delete(thread)),
      );
    }
    this.slots.clear();
    await Promise.all(this.retiring.values());
  }

  private start(slot: number): Thread {
    const thread = new Thread(this.settings, this.owner);
    this.slots.set(slot, thread);
    return thread;
  }
}
