/** The `file` of a block that lies in the arena. */
export const IN_ARENA = 0;

export interface BlockLocation {
  /** The number of a scratch file, or `IN_ARENA`. */
  readonly file: number;
  readonly offset: number;
  readonly length: number;
  /** CRC-32. Only a block on disk has one. */
  readonly checksum: number;
}

const FIELDS = 5;

/**
 * Where some blocks are, as rows of numbers, since a large shuffle has millions. Each row has a tag: in a task's
 * output the bucket that the block is for, and in a task's input the partition that wrote it.
 */
export class BlockTable {
  private readonly cells: number[];

  constructor(cells: number[] = []) {
    this.cells = cells;
  }

  static fromWire(wire: Float64Array): BlockTable {
    return new BlockTable(Array.from(wire));
  }

  toWire(): Float64Array {
    return new Float64Array(this.cells);
  }

  get size(): number {
    return this.cells.length / FIELDS;
  }

  add(tag: number, { file, offset, length, checksum }: BlockLocation): void {
    this.cells.push(tag, file, offset, length, checksum);
  }

  tag(row: number): number {
    return this.cells[row * FIELDS];
  }

  location(row: number): BlockLocation {
    const { cells } = this;
    const at = row * FIELDS;
    return { file: cells[at + 1], offset: cells[at + 2], length: cells[at + 3], checksum: cells[at + 4] };
  }
}
