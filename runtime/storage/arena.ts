/** A run of the arena's bytes. Both numbers are multiples of 8. */
export interface Extent {
  readonly offset: number;
  readonly length: number;
}

export function alignUp(bytes: number): number {
  return Math.ceil(bytes / 8) * 8;
}

export function totalLength(extents: readonly Extent[]): number {
  return extents.reduce((sum, extent) => sum + extent.length, 0);
}

/**
 * One shared buffer for every block in memory. A SharedArrayBuffer of its own would be freed only after each thread
 * that saw it had collected garbage; a part of this one is free as soon as the driver says so. Only the driver
 * allocates, so a worker may die at any moment and leave nothing locked or unaccounted for.
 */
export class Arena {
  readonly buffer: SharedArrayBuffer;
  /** In order of offset. No two touch. */
  private readonly holes: { offset: number; length: number }[] = [];

  constructor(bytes: number) {
    this.buffer = reserve(bytes);
    this.free({ offset: 0, length: this.capacity });
  }

  get capacity(): number {
    return this.buffer.byteLength;
  }

  get usedBytes(): number {
    return this.capacity - totalLength(this.holes);
  }

  /** Takes the lowest hole that fits, since the system commits a page only when it is first written. */
  allocate(least: number, most: number): Extent | undefined {
    const index = this.holes.findIndex((hole) => hole.length >= least);
    if (index < 0) return undefined;
    const hole = this.holes[index];
    const extent = { offset: hole.offset, length: Math.min(hole.length, alignUp(Math.max(least, most))) };
    hole.offset += extent.length;
    hole.length -= extent.length;
    if (hole.length === 0) this.holes.splice(index, 1);
    return extent;
  }

  free({ offset, length }: Extent): void {
    if (length === 0) return;
    const index = this.firstHoleAfter(offset);
    const before = index > 0 ? this.holes[index - 1] : undefined;
    const after = this.holes.at(index);
    const joinsAfter = after?.offset === offset + length;
    if (before !== undefined && before.offset + before.length === offset) {
      before.length += length + (joinsAfter ? after.length : 0);
      if (joinsAfter) this.holes.splice(index, 1);
    } else if (joinsAfter) {
      after.offset = offset;
      after.length += length;
    } else {
      this.holes.splice(index, 0, { offset, length });
    }
  }

  private firstHoleAfter(offset: number): number {
    let low = 0;
    let high = this.holes.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.holes[middle].offset < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Settles for less where the system refuses that much address space. */
function reserve(bytes: number): SharedArrayBuffer {
  try {
    return new SharedArrayBuffer(bytes);
  } catch (error) {
    if (bytes === 0) throw error;
    return reserve(Math.floor(bytes / 16) * 8);
  }
}
