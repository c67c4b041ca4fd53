import { decodeValues, encodeValues } from "../columns/block.js";
import { RddcError } from "../errors.js";
import { Allowance } from "../shuffle/allowance.js";
import { estimateSize } from "../shuffle/estimate-size.js";
import type { Task } from "./task.js";
import type { SpillFile } from "./types.js";

const CHUNK_BYTES = 1 << 18;
/** Elements on the heap cost the garbage collector too, so a backlog takes little of a large grant. */
const MAX_HEAP_BYTES = 1 << 26;

/** Elements put aside to be read later, in order, any number of times. What does not fit in memory goes to disk. */
export class Backlog implements Iterable<unknown> {
  private readonly task: Task;
  private readonly allowance: Allowance;
  private readonly chunks: ({ readonly values: unknown[] } | { readonly block: number })[] = [];
  private open: unknown[] = [];
  private openBytes = 0;
  private heldBytes = 0;
  private file: SpillFile | undefined;

  constructor(task: Task) {
    this.task = task;
    this.allowance = new Allowance(task);
  }

  add(values: Iterable<unknown>): void {
    for (const value of values) {
      this.open.push(value);
      this.openBytes += estimateSize(value);
      if (this.openBytes >= CHUNK_BYTES) this.closeChunk();
    }
  }

  *[Symbol.iterator](): Generator<unknown> {
    for (const chunk of this.chunks) {
      yield* "values" in chunk ? chunk.values : decodeValues([this.file!.read(chunk.block)], this.task.codec);
    }
    yield* this.open;
  }

  delete(): void {
    this.file?.delete();
    this.allowance.release();
  }

  private closeChunk(): void {
    const bytes = this.heldBytes + this.openBytes;
    const blocks = bytes <= MAX_HEAP_BYTES && this.allowance.hold(bytes) ? undefined : this.encodeOpenChunk();
    for (const block of blocks ?? [])
      this.chunks.push({ block: (this.file ??= this.task.createSpillFile()).append(block) });
    if (!blocks) {
      this.chunks.push({ values: this.open });
      this.heldBytes = bytes;
    }
    this.open = [];
    this.openBytes = 0;
  }

  /** Between narrow operations an element need not be able to travel. Such ones stay on the heap. */
  private encodeOpenChunk(): Uint8Array[] | undefined {
    try {
      return encodeValues(this.open, this.task.codec, "element");
    } catch (error) {
      if (error instanceof RddcError) return undefined;
      throw error;
    }
  }
}
