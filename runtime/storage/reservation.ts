import type { Arena, Extent } from "./arena.js";
import type { Destination } from "./output-writer.js";
import type { StageOutput } from "./stage-output.js";

const FIRST_EXTENT_BYTES = 256 * 1024;
const LARGEST_EXTENT_BYTES = 16 * 1024 * 1024;

/** The room that one attempt has been given. Extents double in size, so a task seldom has to ask. */
export class Reservation {
  readonly stage: StageOutput;
  readonly destination: Destination;
  readonly extents: Extent[] = [];
  private readonly arena: Arena;
  private nextBytes = FIRST_EXTENT_BYTES;

  constructor(arena: Arena, stage: StageOutput, file: number) {
    this.arena = arena;
    this.stage = stage;
    const first = (): Extent => this.grow(Math.max(8, this.wantedBytes / 16)) ?? { offset: 0, length: 0 };
    this.destination = { file, extent: stage.placement.memory ? first() : undefined };
  }

  grow(neededBytes: number): Extent | undefined {
    const extent = this.arena.allocate(neededBytes, this.wantedBytes);
    if (extent === undefined) return undefined;
    this.extents.push(extent);
    this.nextBytes = Math.min(2 * Math.max(this.nextBytes, neededBytes), LARGEST_EXTENT_BYTES);
    return extent;
  }

  /** Frees the end of the last extent. */
  giveBack(unusedBytes: number): void {
    const last = unusedBytes > 0 ? this.extents.pop() : undefined;
    if (last === undefined) return;
    const length = last.length - unusedBytes;
    if (length > 0) this.extents.push({ offset: last.offset, length });
    this.arena.free({ offset: last.offset + length, length: unusedBytes });
  }

  /** What one task holds unused must not crowd out the others. */
  private get wantedBytes(): number {
    return Math.min(this.nextBytes, this.arena.capacity / 32);
  }
}
