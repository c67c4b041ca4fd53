import { RddcError } from "../../errors.js";
import { readAt, withFile } from "../../io/file-system.js";
import { partitionKey } from "../../plan/leaves.js";
import type { PartitionOf, StagePlan } from "../../plan/stage.js";
import { ScratchFolder } from "../../storage/scratch.js";
import { SpillFiles } from "../../storage/spill-files.js";
import type { SpillFile, TaskHost } from "../../task/types.js";
import type { TaskOrder } from "../protocol.js";
import { send, type ServerSettings } from "./channel.js";
import { blocksOfRecords, recordsOfBlock } from "./records.js";

const PROGRESS_INTERVAL_MS = 1000;

/** What one attempt at a task is given beside a Spark executor. */
export class SparkTaskHost implements TaskHost {
  readonly memoryBytes: number;
  /** Set when the host ends the attempt. It stands even if the user's code catches what was thrown. */
  interruption: unknown;
  readonly #spills: SpillFiles;
  #resultBytes = 0;
  #reportedAt = performance.now();

  constructor(
    private readonly plan: StagePlan,
    private readonly order: TaskOrder,
    private readonly splits: Readonly<Record<string, unknown>>,
    { taskBytes, scratchPath }: ServerSettings,
  ) {
    this.memoryBytes = taskBytes;
    this.#spills = new SpillFiles(new ScratchFolder(scratchPath), `${crypto.randomUUID()}.`);
  }

  split(leaf: PartitionOf): unknown {
    return this.splits[partitionKey(leaf)];
  }

  *blocks(leaf: PartitionOf): Iterable<Uint8Array> {
    const holdsRecords = this.plan.operators[leaf.input].kind === "hadoop";
    for (const [offset, length] of this.order.ranges[partitionKey(leaf)]) {
      const bytes = this.#guard(() => withFile(this.order.spool, (file) => readAt(file, offset, length)));
      yield* holdsRecords ? blocksOfRecords(bytes) : [new Uint8Array(bytes.buffer)];
    }
  }

  write(bucket: number, block: Uint8Array): void {
    const { maxResultBytes, toHadoop } = this.order.job;
    const isResult = this.plan.output.kind === "result";
    this.#guard(() => {
      if (isResult && !toHadoop && (this.#resultBytes += block.length) > maxResultBytes) {
        const advice = "Raise that option, or save the data to files.";
        throw new RddcError("result-too-large", `Its result passes maxResultSize (${maxResultBytes} bytes). ${advice}`);
      }
      send({ type: "block", bucket }, [isResult && toHadoop ? recordsOfBlock(block) : block]);
    });
  }

  createSpillFile(): SpillFile {
    const { append, read, ...file } = this.#spills.create();
    return { ...file, append: (block) => this.#guard(() => append(block)), read: (at) => this.#guard(() => read(at)) };
  }

  progress(rowsRead: number): void {
    this.check();
    if (performance.now() < this.#reportedAt + PROGRESS_INTERVAL_MS) return;
    this.#reportedAt = performance.now();
    send({ type: "progress", rowsRead });
  }

  check(): void {
    if (this.interruption !== undefined) throw this.interruption;
  }

  /** Work that the task left running must not write into the next task's output. */
  close(): void {
    this.interruption ??= new RddcError("cancelled", "This attempt at the task has ended.");
    this.#spills.deleteAll();
  }

  #guard<T>(operation: () => T): T {
    this.check();
    try {
      return operation();
    } catch (error) {
      throw (this.interruption = error);
    }
  }
}
