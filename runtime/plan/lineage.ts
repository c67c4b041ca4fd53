// What an RDD is: its parents, and how to build on them. Building waits for the first job, because it may have to
// list files or sample keys, and because the partition counts that follow from those decide which shuffles are needed.
import { latestVersions, mergeVersions, type ClassVersions } from "../closure/class-versions.js";
import type { Call } from "./call.js";
import { Dataset } from "./dataset.js";
import type { Persistence, RddNode } from "./node.js";
import { SharedWork } from "./shared-work.js";
import { postOrder } from "./walk.js";

/** What building may ask of the action that needs it. */
export interface Planner {
  readonly signal: AbortSignal;
  /** Collects a small dataset to learn about its input. What its own stage adds to accumulators does not count. */
  probe<T>(dataset: Dataset, partitions?: readonly number[]): Promise<T[]>;
}

export type Build = (parents: Dataset[], planner: Planner) => Dataset | Promise<Dataset>;

export class Lineage {
  readonly persistence: Persistence = { level: "NONE" };
  /** Set once a checkpoint has taken the place of the parents. A local one has no folder. */
  checkpointed: { readonly folder: string | undefined } | undefined;
  node: RddNode | undefined;
  /** The classes whose instances may be among its elements, as they were last copied. */
  readonly versions: ClassVersions;
  #build: Build | undefined;
  readonly #building = new SharedWork();

  constructor(
    readonly id: number,
    readonly call: Call,
    public parents: readonly Lineage[],
    build: Build,
  ) {
    call.rddId = id;
    this.#build = build;
    const inherited = mergeVersions([...parents.map(({ versions }) => versions), latestVersions(call.classes)]);
    this.versions = call.snapshots.length > 0 ? call.takeClasses(inherited) : inherited;
  }

  /** Builds whatever has not been built yet. */
  async resolve(planner: Planner): Promise<RddNode> {
    for (const lineage of postOrder<Lineage>(this, ({ node, parents }) => (node ? [] : parents))) {
      await lineage.#building.ensure(
        planner.signal,
        () => lineage.node !== undefined,
        () => lineage.#buildNode(planner),
      );
    }
    return this.node!;
  }

  /** Has the next job that needs this RDD write a checkpoint first. */
  requestCheckpoint(folder: string | undefined): void {
    this.persistence.checkpoint = {
      folder,
      writing: new SharedWork(),
      onWritten: () => {
        this.checkpointed = { folder };
        this.parents = [];
      },
    };
  }

  async #buildNode(planner: Planner): Promise<void> {
    const { call, persistence } = this;
    const parents = this.parents.map((parent) => new Dataset(parent.node!, call));
    try {
      const { node, numPartitions, layout } = await this.#build!(parents, planner);
      this.node = { kind: "rdd", call, inputs: [node], numPartitions, layout, persistence };
    } catch (error) {
      throw call.blame(error);
    }
    this.#build = undefined;
  }
}
