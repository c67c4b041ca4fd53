// The driver's side of storage: which outputs exist, where they lie, and which give way when the arena is full.
// It moves blocks and never decodes one.
import { crc32 } from "node:zlib";
import type { RddcError } from "../errors.js";
import type { Spool } from "../plan/backend.js";
import type { EngineEvent } from "../plan/events.js";
import type { StagePlan } from "../plan/stage.js";
import { totalLength, type Arena, type Extent } from "./arena.js";
import { BlockFileWriter, damagedFileError, filePrefix, outputFileName, readRange } from "./block-file.js";
import { BlockTable, IN_ARENA, type BlockLocation } from "./block-table.js";
import type { RoomRequest, WrittenOutput } from "./output-writer.js";
import { Reservation } from "./reservation.js";
import type { ScratchFolder } from "./scratch.js";
import { StageOutput, type TaskOutput } from "./stage-output.js";

export class BlockStore {
  /** Only ever grows. */
  bytesCommitted = 0;
  private readonly arena: Arena;
  private readonly scratch: ScratchFolder;
  private readonly emit: (event: EngineEvent) => void;
  private readonly stages = new Map<number, StageOutput>();
  /** The stages that have blocks in the arena, least recently used first. */
  private readonly recency = new Set<StageOutput>();

  constructor(arena: Arena, scratch: ScratchFolder, emit: (event: EngineEvent) => void) {
    this.arena = arena;
    this.scratch = scratch;
    this.emit = emit;
  }

  get outputs(): StageOutput[] {
    return [...this.stages.values()];
  }

  outputOf(plan: StagePlan): StageOutput {
    let stage = this.stages.get(plan.id);
    if (stage === undefined) this.stages.set(plan.id, (stage = new StageOutput(plan)));
    return stage;
  }

  release(stageId: number): void {
    const stage = this.stages.get(stageId);
    if (stage === undefined) return;
    this.stages.delete(stageId);
    this.clear(stage);
  }

  // Writing.

  reserve(stage: StageOutput, file: number): Reservation {
    return new Reservation(this.arena, stage, file);
  }

  /** More room for a running task, if need be at the cost of other stages. */
  extend(reservation: Reservation, { neededBytes, unusedBytes }: RoomRequest): Extent | undefined {
    reservation.giveBack(unusedBytes);
    let extent = reservation.grow(neededBytes);
    if (extent !== undefined || neededBytes > this.arena.capacity) return extent;
    for (const victim of this.victimsFor(reservation.stage)) {
      if (!victim.stage.placement.disk) this.evict(victim);
      else if (!this.moveToDisk(victim)) break;
      extent = reservation.grow(neededBytes);
      if (extent !== undefined) break;
    }
    return extent;
  }

  /** Returns false if the output replaces a lost one and differs from it. */
  commit(reservation: Reservation, partition: number, writer: number, written: WrittenOutput): boolean {
    reservation.giveBack(written.unusedBytes);
    const { stage, extents } = reservation;
    const { file } = reservation.destination;
    const blocks = BlockTable.fromWire(written.blocks);
    const output = { stage, partition, file, writer, blocks, extents, diskBytes: written.diskBytes, readers: 0 };
    const lost = stage.lost.get(partition);
    const faithful = lost === undefined || lost === this.checksumOf(output);
    stage.lost.delete(partition);
    stage.add(output);
    this.bytesCommitted += totalLength(extents) + written.diskBytes;
    this.touch(stage);
    this.announce(output);
    this.dropIfOverflowed(output);
    return faithful;
  }

  abandon(reservation: Reservation): void {
    for (const extent of reservation.extents) this.arena.free(extent);
    this.scratch.delete(outputFileName(reservation.destination.file));
  }

  /** For an attempt whose worker died before it could tidy up. */
  deleteFilesOf(file: number): void {
    this.scratch.deleteStartingWith(filePrefix(file));
  }

  // Reading.

  /** Keeps a stored partition, once it exists, from being dropped. */
  claim(stage: StageOutput, partition: number): void {
    stage.claims.set(partition, (stage.claims.get(partition) ?? 0) + 1);
  }

  unclaim(stage: StageOutput, partition: number): void {
    const remaining = (stage.claims.get(partition) ?? 0) - 1;
    if (remaining > 0) stage.claims.set(partition, remaining);
    else stage.claims.delete(partition);
    const output = stage.get(partition);
    if (output !== undefined) this.dropIfOverflowed(output);
  }

  /** Locates a partition's blocks. Their outputs are added to `pinned`, and stay where they are until `unpin`. */
  locate(stage: StageOutput, partition: number, pinned: TaskOutput[]): BlockTable {
    const blocks = new BlockTable();
    for (const { output, rows } of stage.rowsFor(partition)) {
      output.readers++;
      pinned.push(output);
      for (const row of rows) blocks.add(output.partition, output.blocks.location(row));
    }
    this.touch(stage);
    return blocks;
  }

  unpin(pinned: readonly TaskOutput[]): void {
    for (const output of pinned) {
      if (--output.readers === 0 && output.stage.get(output.partition) !== output) this.free(output);
    }
  }

  /** The end of a result, which its task left in a file. */
  spoolOf(file: number, written: WrittenOutput): Spool {
    const { scratch } = this;
    const name = outputFileName(file);
    const table = BlockTable.fromWire(written.blocks);
    return {
      *blocks() {
        for (let row = 0; row < table.size; row++) {
          const block = readRange(scratch.pathOf(name), table.location(row));
          if (block === undefined) throw damagedFileError(scratch.pathOf(name));
          yield block;
        }
      },
      delete: () => scratch.delete(name),
    };
  }

  // Losing.

  /** Forgets an output whose file was found damaged, unless it has been replaced since. */
  markLost(output: TaskOutput): boolean {
    if (output.stage.get(output.partition) !== output) return false;
    output.stage.lost.set(output.partition, this.checksumOf(output));
    this.discard(output);
    return true;
  }

  damageError(output: TaskOutput): RddcError {
    return damagedFileError(this.scratch.pathOf(outputFileName(output.file)));
  }

  /** Discards all that was computed from a stage, directly or not, and returns those stages' ids. */
  discardDescendants(stageId: number): Set<number> {
    const readers = new Map<number, StageOutput[]>();
    // A released stage still links its sources to its readers, and a set's iterator visits what is added to it.
    const known = new Set(this.stages.values());
    for (const stage of known) {
      for (const source of stage.sources) {
        known.add(source);
        const siblings = readers.get(source.id);
        if (siblings === undefined) readers.set(source.id, [stage]);
        else siblings.push(stage);
      }
    }
    const descendants = new Set(readers.get(stageId));
    for (const stage of descendants) {
      this.clear(stage);
      for (const reader of readers.get(stage.id) ?? []) descendants.add(reader);
    }
    return new Set([...descendants].map((stage) => stage.id));
  }

  /**
   * A stage never evicts its own partitions, which would only turn the cache over. Shuffle output never evicts the
   * cache, while the cache may send shuffle output to disk.
   */
  private *victimsFor(requester: StageOutput): Iterable<TaskOutput> {
    for (const stage of this.recency) {
      if (stage.resident.size === 0) this.recency.delete(stage);
      if (stage === requester || (requester.isShuffle && !stage.isShuffle)) continue;
      for (const output of stage.resident) {
        if (output.readers === 0 && (stage.placement.disk || !stage.claims.has(output.partition))) yield output;
      }
    }
  }

  private touch(stage: StageOutput): void {
    this.recency.delete(stage);
    if (stage.resident.size > 0) this.recency.add(stage);
  }

  /** A memory-only partition that did not fit lies on disk just until the tasks that are waiting have read it. */
  private dropIfOverflowed(output: TaskOutput): void {
    const { placement, claims } = output.stage;
    if (!placement.disk && output.diskBytes > 0 && !claims.has(output.partition)) this.evict(output);
  }

  private evict(output: TaskOutput): void {
    output.stage.evicted.add(output.partition);
    this.discard(output);
  }

  private moveToDisk(output: TaskOutput): boolean {
    const file = new BlockFileWriter(this.scratch, output.file, output.diskBytes);
    const blocks = new BlockTable();
    try {
      for (let row = 0; row < output.blocks.size; row++) {
        const location = output.blocks.location(row);
        blocks.add(output.blocks.tag(row), location.file === IN_ARENA ? file.append(this.view(location)) : location);
      }
      file.flush();
    } catch {
      // The task that wanted the room now turns to the same disk, and reports what is wrong with it.
      if (output.diskBytes === 0) this.scratch.delete(outputFileName(output.file));
      return false;
    }
    for (const extent of output.extents) this.arena.free(extent);
    output.blocks = blocks;
    output.extents = [];
    output.diskBytes = file.byteLength;
    output.stage.resident.delete(output);
    this.announce(output);
    return true;
  }

  private clear(stage: StageOutput): void {
    for (const output of stage.all()) this.discard(output);
    stage.lost.clear();
    this.recency.delete(stage);
  }

  private discard(output: TaskOutput): void {
    output.stage.remove(output);
    if (output.readers === 0) this.free(output);
    this.announce({ ...output, extents: [], diskBytes: 0 });
  }

  private free(output: TaskOutput): void {
    for (const extent of output.extents) this.arena.free(extent);
    if (output.diskBytes > 0) this.scratch.delete(outputFileName(output.file));
  }

  private view({ offset, length }: BlockLocation): Uint8Array {
    return new Uint8Array(this.arena.buffer, offset, length);
  }

  /** The same wherever the blocks lie. */
  private checksumOf({ blocks }: TaskOutput): number {
    const summary = new Uint32Array(2 * blocks.size);
    for (let row = 0; row < blocks.size; row++) {
      const location = blocks.location(row);
      summary[2 * row] = blocks.tag(row);
      summary[2 * row + 1] = location.file === IN_ARENA ? crc32(this.view(location)) : location.checksum;
    }
    return crc32(summary);
  }

  private announce({ stage, partition, extents, diskBytes }: TaskOutput): void {
    if (stage.isShuffle) return;
    const memoryBytes = totalLength(extents);
    this.emit({ type: "stored", stageId: stage.id, partitionId: partition, memoryBytes, diskBytes });
  }
}
