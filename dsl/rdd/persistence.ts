import { RddcError } from "../../runtime/errors.js";
import { Call } from "../../runtime/plan/call.js";
import { StorageLevel, withDisk } from "../../runtime/plan/storage-level.js";
import { RDDCore } from "./core.js";

export abstract class Persistence extends RDDCore {
  /**
   * Keeps its partitions in memory once a job has computed them: `persist("MEMORY_ONLY")`.
   * @example const points = lines.map(parsePoint).cache();
   */
  cache(): this {
    return this.persist();
  }

  /**
   * Keeps its partitions once a job has computed them. What does not fit is written to disk if the level allows, and
   * otherwise computed again. Default "MEMORY_ONLY". To change the level, call `unpersist` first.
   * @example const edges = lines.map(parseEdge).persist("MEMORY_AND_DISK");
   */
  persist(level: StorageLevel = "MEMORY_ONLY"): this {
    const call = new Call("persist");
    call.that("level", level, Object.hasOwn(StorageLevel, level), `one of ${Object.keys(StorageLevel).join(", ")}`);
    const { persistence } = this.lineage;
    if (this.#isHeldByCheckpoint() || persistence.level === level) return this;
    if (persistence.level !== "NONE") {
      throw new RddcError(
        "storage-level-change",
        `persist at ${call.site} asks for ${level}, but the RDD is ${persistence.level}. Call unpersist() first.`,
      );
    }
    persistence.level = level;
    return this;
  }

  /**
   * Stops keeping its partitions. Takes effect at once for later actions; resolves when the space is free. A local
   * checkpoint stays, since nothing else holds its data.
   * @example await points.unpersist();
   */
  async unpersist(): Promise<void> {
    if (this.#isHeldByCheckpoint()) return;
    this.lineage.persistence.level = "NONE";
    await this.context.engine.evict(this.lineage.persistence);
  }

  /**
   * The level that `persist` set, or "NONE".
   * @example lines.cache().getStorageLevel() // "MEMORY_ONLY"
   */
  getStorageLevel(): StorageLevel {
    return this.lineage.persistence.level;
  }

  /**
   * Has the next job write it to files under `sc.setCheckpointDir`, which then take the place of its lineage.
   * @example if (round % 10 === 0) ranks.checkpoint();
   */
  checkpoint(): this {
    const { checkpointDir } = this.context.engine;
    if (checkpointDir === undefined) {
      const { site } = new Call("checkpoint");
      throw new RddcError("no-checkpoint-dir", `checkpoint at ${site} needs a folder. Call sc.setCheckpointDir first.`);
    }
    const { checkpointed, persistence } = this.lineage;
    if (!checkpointed && !persistence.checkpoint) this.lineage.requestCheckpoint(`${checkpointDir}/rdd-${this.id}`);
    return this;
  }

  /**
   * As `checkpoint`, but into the cache, with disk added to its level. Faster, but a lost partition is an error.
   * @example ranks = step(ranks).localCheckpoint();
   */
  localCheckpoint(): this {
    const { checkpointed, persistence } = this.lineage;
    if (checkpointed || persistence.checkpoint) return this;
    persistence.level = withDisk(persistence.level);
    this.lineage.requestCheckpoint(undefined);
    return this;
  }

  /**
   * Whether a checkpoint of either kind has been written.
   * @example await ranks.checkpoint().count(); ranks.isCheckpointed() // true
   */
  isCheckpointed(): boolean {
    return this.lineage.checkpointed !== undefined;
  }

  /**
   * The folder of its checkpoint, once written. `sc.objectFile` can read it.
   * @example const folder = ranks.getCheckpointFile();
   */
  getCheckpointFile(): string | undefined {
    return this.lineage.checkpointed?.folder;
  }

  #isHeldByCheckpoint(): boolean {
    const checkpoint = this.lineage.checkpointed ?? this.lineage.persistence.checkpoint;
    return checkpoint !== undefined && checkpoint.folder === undefined;
  }
}
