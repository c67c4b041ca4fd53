import { alignUp, type Extent } from "./arena.js";
import { BlockFileWriter } from "./block-file.js";
import { BlockTable, IN_ARENA, type BlockLocation } from "./block-table.js";
import type { ScratchFolder } from "./scratch.js";

/** What a task asks for when its extent of the arena is too short for the next block. */
export interface RoomRequest {
  readonly neededBytes: number;
  /** The end of the present extent, which the task gives back. */
  readonly unusedBytes: number;
}

/** Where one attempt may put its output. */
export interface Destination {
  /** The number of its scratch file. */
  readonly file: number;
  /** Its first extent of the arena, which may be empty. Without one, all goes to disk. */
  readonly extent?: Extent;
}

export interface WrittenOutput {
  /** A `BlockTable`, tagged by bucket. */
  readonly blocks: Float64Array;
  readonly unusedBytes: number;
  readonly diskBytes: number;
}

/** A task's side of storage: copies blocks into the arena for as long as it is given room, and then to disk. */
export class OutputWriter {
  private readonly arena: SharedArrayBuffer;
  private readonly requestRoom: (request: RoomRequest) => Extent | undefined;
  private readonly file: BlockFileWriter;
  private readonly blocks = new BlockTable();
  private room: Extent | undefined;

  constructor(
    arena: SharedArrayBuffer,
    scratch: ScratchFolder,
    destination: Destination,
    requestRoom: (request: RoomRequest) => Extent | undefined,
  ) {
    this.arena = arena;
    this.requestRoom = requestRoom;
    this.file = new BlockFileWriter(scratch, destination.file);
    this.room = destination.extent;
  }

  write(bucket: number, block: Uint8Array): void {
    this.blocks.add(bucket, this.copyToArena(block) ?? this.file.append(block));
  }

  finish(): WrittenOutput {
    this.file.flush();
    return { blocks: this.blocks.toWire(), unusedBytes: this.room?.length ?? 0, diskBytes: this.file.byteLength };
  }

  private copyToArena(block: Uint8Array): BlockLocation | undefined {
    const neededBytes = alignUp(block.length);
    if (this.room !== undefined && this.room.length < neededBytes) {
      this.room = this.requestRoom({ neededBytes, unusedBytes: this.room.length });
    }
    if (this.room === undefined) return undefined;
    const { offset, length } = this.room;
    // Buffer's fill is a memcpy, where `set` copies into shared memory with one atomic store after another.
    if (block.length > 0) Buffer.from(this.arena, offset, block.length).fill(block);
    this.room = { offset: offset + neededBytes, length: length - neededBytes };
    return { file: IN_ARENA, offset, length: block.length, checksum: 0 };
  }
}
