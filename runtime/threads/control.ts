import type { Extent } from "../storage/arena.js";

// Positions in the flags.
const CANCELLED = 0;
const ANSWERED = 1;
const UNPRINTED_LOGS = 2;
const FIRST_CHILD = 3;

const MAX_CHILDREN = 1021;
const MAX_UNPRINTED_LOGS = 1000;
const ANSWER_BYTES = 16;

/** The shared memory through which the driver and a worker reach each other while the worker's event loop is blocked. */
export class Control {
  readonly buffer: SharedArrayBuffer;
  private readonly answerCells: Float64Array;
  private readonly flags: Int32Array;

  constructor(buffer = new SharedArrayBuffer(ANSWER_BYTES + 4 * (FIRST_CHILD + MAX_CHILDREN))) {
    this.buffer = buffer;
    this.answerCells = new Float64Array(buffer, 0, 2);
    this.flags = new Int32Array(buffer, ANSWER_BYTES);
  }

  get cancelled(): boolean {
    return Atomics.load(this.flags, CANCELLED) === 1;
  }

  set cancelled(value: boolean) {
    Atomics.store(this.flags, CANCELLED, Number(value));
  }

  answer(extent?: Extent): void {
    this.answerCells.set([extent?.offset ?? 0, extent?.length ?? 0]);
    Atomics.store(this.flags, ANSWERED, 1);
    Atomics.notify(this.flags, ANSWERED);
  }

  awaitAnswer(): Extent | undefined {
    // The wake-up that belongs to one answer can come as late as the wait for the next.
    while (Atomics.exchange(this.flags, ANSWERED, 0) === 0) Atomics.wait(this.flags, ANSWERED, 0);
    const [offset, length] = this.answerCells;
    return length > 0 ? { offset, length } : undefined;
  }

  /** Holds back a task that logs faster than the driver prints. */
  logSent(): void {
    const unprinted = Atomics.add(this.flags, UNPRINTED_LOGS, 1) + 1;
    if (unprinted >= MAX_UNPRINTED_LOGS) Atomics.wait(this.flags, UNPRINTED_LOGS, unprinted);
  }

  logPrinted(): void {
    if (Atomics.sub(this.flags, UNPRINTED_LOGS, 1) === MAX_UNPRINTED_LOGS / 2)
      Atomics.notify(this.flags, UNPRINTED_LOGS);
  }

  /** The ids of the worker's live child processes. */
  get children(): number[] {
    return [...this.flags.subarray(FIRST_CHILD)].filter((pid) => pid !== 0);
  }

  /** Returns the way to remove it. */
  addChild(pid: number): () => void {
    const slot = this.flags.indexOf(0, FIRST_CHILD);
    if (slot < 0) return () => {};
    Atomics.store(this.flags, slot, pid);
    return () => Atomics.store(this.flags, slot, 0);
  }
}
