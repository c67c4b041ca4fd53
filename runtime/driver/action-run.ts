import { snapshotsReady } from "../closure/snapshot.js";
import type { Job } from "../plan/backend.js";
import type { Call } from "../plan/call.js";
import { cutResultStage } from "../plan/cut.js";
import { Dataset, indexes } from "../plan/dataset.js";
import type { Lineage, Planner } from "../plan/lineage.js";
import type { CutStage } from "../plan/node.js";
import { untilAborted } from "../plan/shared-work.js";
import { writeCheckpoints } from "./checkpoint.js";
import type { Engine } from "./engine.js";
import { runJob } from "./job.js";
import { DEFAULT_MAX_RESULT_BYTES } from "./options.js";
import { decodeResults, resultTooLarge } from "./results.js";

export interface JobOptions extends Pick<Job, "hadoopOutput" | "onSpool"> {
  /** Default: all. */
  readonly partitions?: readonly number[];
  /** The result stage only looks at the data: its accumulator updates do not count. */
  readonly probing?: boolean;
  /** The result is not one that the user keeps: it may pass a `maxResultSize` that is set below the default. */
  readonly transient?: boolean;
}

/** One action, which may take several jobs. Among them, each task adds to accumulators at most once. */
export class ActionRun implements Planner {
  readonly #counted: Set<string>;
  #resultBytes = 0;

  constructor(
    readonly engine: Engine,
    readonly call: Call,
    readonly signal: AbortSignal,
    continues?: ActionRun,
  ) {
    this.#counted = continues ? continues.#counted : new Set();
  }

  async resolve(lineage: Lineage): Promise<Dataset> {
    return new Dataset(await lineage.resolve(this), this.call);
  }

  async probe<T>(dataset: Dataset, partitions?: readonly number[]): Promise<T[]> {
    return this.collect(dataset, { partitions, probing: true, transient: true });
  }

  /** The elements, in partition order. */
  async collect<T>(dataset: Dataset, options?: JobOptions): Promise<T[]> {
    const results = await this.run(await this.prepare(dataset), options);
    return decodeResults(results.flat(), this.call);
  }

  /** Writes the checkpoints that `dataset` waits for, and cuts it into stages. */
  async prepare(dataset: Dataset): Promise<CutStage> {
    await untilAborted(snapshotsReady(), this.signal);
    await writeCheckpoints(dataset.node, this);
    return cutResultStage(dataset.node, this.engine);
  }

  /** The blocks of each partition, in partition order. */
  async run(stage: CutStage, options: JobOptions = {}): Promise<Uint8Array[][]> {
    const results: Uint8Array[][] = [];
    await this.runEach(stage, options, (partition, blocks) => (results[partition] = blocks));
    return options.partitions?.map((partition) => results[partition]) ?? results;
  }

  /** Hands over each partition's blocks as they arrive. */
  async runEach(stage: CutStage, options: JobOptions, onResult: Job["onResult"]): Promise<void> {
    const { probing, transient, partitions = indexes(0, stage.plan.numPartitions) } = options;
    const { signal, call } = this;
    signal.throwIfAborted();
    if (partitions.length === 0) return;
    const maxResultBytes = Math.max(this.engine.settings.maxResultBytes, transient ? DEFAULT_MAX_RESULT_BYTES : 0);
    if (probing) this.engine.probes.add(stage.plan.id);
    await runJob(this.engine, {
      stage,
      partitions,
      maxResultBytes,
      hadoopOutput: options.hadoopOutput,
      onSpool: options.onSpool,
      signal,
      origin: call.origin,
      counts: (stageId, partition) => !(probing && stageId === stage.plan.id) && this.#isFirst(stageId, partition),
      onResult: (partition, blocks) => {
        if (!transient) this.#charge(blocks, maxResultBytes);
        onResult(partition, blocks);
      },
    }).finally(() => this.engine.probes.delete(stage.plan.id));
    signal.throwIfAborted();
  }

  #isFirst(stageId: number, partition: number): boolean {
    const { size } = this.#counted;
    return this.#counted.add(`${stageId}:${partition}`).size > size;
  }

  #charge(blocks: readonly Uint8Array[], limit: number): void {
    for (const block of blocks) this.#resultBytes += block.length;
    if (this.#resultBytes > limit) throw resultTooLarge(this.call, `the option maxResultSize, ${limit} bytes`);
  }
}
