import { RddcError } from "../errors.js";
import { partitionKey } from "../plan/leaves.js";
import type { PartitionOf, StagePlan } from "../plan/stage.js";
import { filePrefix } from "../storage/block-file.js";
import { BlockTable } from "../storage/block-table.js";
import { InputReader } from "../storage/input-reader.js";
import { OutputWriter, type WrittenOutput } from "../storage/output-writer.js";
import type { ScratchFolder } from "../storage/scratch.js";
import { SpillFiles } from "../storage/spill-files.js";
import type { SpillFile, TaskHost } from "../task/types.js";
import type { DriverLink } from "./driver-link.js";
import type { Ending, LeafInput, TaskOrder, WorkerSettings } from "./protocol.js";

const PROGRESS_INTERVAL_MS = 100;
const SPOOL_AFTER_BYTES = 4 * 2 ** 20;

/** What one attempt at a task is given on a worker thread. */
export class ThreadTaskHost implements TaskHost {
  readonly memoryBytes: number;
  /** Set when the host ends the attempt. It stands even if the user's code catches what was thrown. */
  interruption: Ending | undefined;
  private readonly order: TaskOrder;
  private readonly link: DriverLink;
  private readonly reader: InputReader;
  private readonly writer: OutputWriter | undefined;
  private readonly isResult: boolean;
  private readonly spills: SpillFiles;
  private readonly results: Uint8Array[] = [];
  private resultBytes = 0;
  private reportedAt = performance.now();

  constructor(plan: StagePlan, order: TaskOrder, settings: WorkerSettings, scratch: ScratchFolder, link: DriverLink) {
    this.memoryBytes = settings.taskBytes;
    this.order = order;
    this.link = link;
    this.reader = new InputReader(settings.arena, scratch);
    this.spills = new SpillFiles(scratch, filePrefix(order.destination.file));
    this.isResult = plan.output.kind === "result";
    if (this.isResult && !order.maySpool) return;
    this.writer = new OutputWriter(settings.arena, scratch, order.destination, (request) =>
      link.ask({ type: "need-room", ...request }),
    );
  }

  split(leaf: PartitionOf): unknown {
    const input = this.inputOf(leaf);
    return "split" in input ? input.split : undefined;
  }

  *blocks(leaf: PartitionOf): Iterable<Uint8Array> {
    const input = this.inputOf(leaf);
    if ("split" in input) return yield* input.split as Uint8Array[];
    const blocks = BlockTable.fromWire(input.blocks);
    for (let row = 0; row < blocks.size; row++) {
      yield (
        this.guard(() => this.reader.read(blocks.location(row))) ??
        this.interrupt({
          kind: "input-damaged",
          stageId: input.stageId,
          partitions: this.reader.damagedFrom(blocks, row),
        })
      );
    }
  }

  write(bucket: number, block: Uint8Array): void {
    const writer = this.isResult && this.resultBytes < SPOOL_AFTER_BYTES ? undefined : this.writer;
    this.guard(() => (writer ? writer.write(bucket, block) : this.keepResult(block)));
  }

  createSpillFile(): SpillFile {
    const file = this.spills.create();
    return {
      append: (block) => this.guard(() => file.append(block)),
      read: (blockNumber) => this.guard(() => file.read(blockNumber)),
      delete: file.delete,
    };
  }

  progress(rowsRead: number): void {
    this.checkAlive();
    const now = performance.now();
    if (now - this.reportedAt < PROGRESS_INTERVAL_MS) return;
    this.reportedAt = now;
    this.link.send({ type: "progress", rowsRead });
  }

  finish(): { output: Uint8Array[] | WrittenOutput; spooled?: WrittenOutput } {
    const written = this.guard(() => this.writer?.finish());
    if (written && !this.isResult) return { output: written };
    return { output: this.results, spooled: written?.diskBytes ? written : undefined };
  }

  /** Work that the task left running can no longer write, since its room may by then be another's. */
  close(): void {
    this.interruption ??= { kind: "cancelled" };
    this.spills.deleteAll();
  }

  private inputOf(leaf: PartitionOf): LeafInput {
    const input = this.order.inputs.get(partitionKey(leaf));
    if (input === undefined) throw new Error(`The task was given no input for leaf ${partitionKey(leaf)}.`);
    return input;
  }

  private keepResult(block: Uint8Array): void {
    this.resultBytes += block.length;
    if (this.resultBytes > this.order.maxResultBytes) {
      throw new RddcError(
        "result-too-large",
        `The result is larger than maxResultSize (${this.order.maxResultBytes} bytes). ` +
          "Raise that option, save the data to files, or stream it with toLocalIterator().",
      );
    }
    this.results.push(new Uint8Array(block));
  }

  private guard<T>(operation: () => T): T {
    this.checkAlive();
    try {
      return operation();
    } catch (error) {
      if (!(error instanceof RddcError)) throw error;
      const { code, message, cause } = error;
      return this.interrupt({ kind: "fault", code, message, cause, retry: code === "block-damaged" });
    }
  }

  private checkAlive(): void {
    if (this.interruption !== undefined || this.link.control.cancelled) this.interrupt({ kind: "cancelled" });
  }

  private interrupt(ending: Ending): never {
    this.interruption ??= ending;
    throw new RddcError("cancelled", "This attempt at the task has been ended.");
  }
}
