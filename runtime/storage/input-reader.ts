import { outputFileName, readRange } from "./block-file.js";
import { IN_ARENA, type BlockLocation, type BlockTable } from "./block-table.js";
import type { ScratchFolder } from "./scratch.js";

/** Reads any task's output, on any thread. */
export class InputReader {
  private readonly arena: SharedArrayBuffer;
  private readonly scratch: ScratchFolder;

  constructor(arena: SharedArrayBuffer, scratch: ScratchFolder) {
    this.arena = arena;
    this.scratch = scratch;
  }

  /** A view of the arena, or a copy from disk; undefined if that is missing or damaged. */
  read(location: BlockLocation): Uint8Array | undefined {
    if (location.file === IN_ARENA) return new Uint8Array(this.arena, location.offset, location.length);
    return readRange(this.scratch.pathOf(outputFileName(location.file)), location);
  }

  /**
   * The tags of a row that could not be read and of all later ones that cannot be. Damage seldom comes alone, and
   * finding it at once saves starting the task again for each file.
   */
  damagedFrom(blocks: BlockTable, damagedRow: number): number[] {
    const tags = new Set([blocks.tag(damagedRow)]);
    for (let row = damagedRow + 1; row < blocks.size; row++) {
      if (!tags.has(blocks.tag(row)) && this.read(blocks.location(row)) === undefined) tags.add(blocks.tag(row));
    }
    return [...tags];
  }
}
