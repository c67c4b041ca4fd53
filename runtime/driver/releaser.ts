import { allSnapshots } from "../closure/store.js";
import type { Snapshot } from "../closure/types.js";
import type { Backend } from "../plan/backend.js";
import type { CutStage } from "../plan/node.js";

/** Frees a stage's output, or the workers' copies of a snapshot, when asked or when the driver can no longer reach it. */
export class Releaser {
  #backend: Promise<Backend> | undefined;
  readonly #tracked = new WeakSet<Snapshot>();
  readonly #stages = new FinalizationRegistry<number>((id) => this.discardStage(id));
  readonly #snapshots = new FinalizationRegistry<number>((id) => void this.releaseSnapshot(id).catch(() => {}));

  constructor(backend: Promise<Backend>) {
    this.#backend = backend;
  }

  track(stage: CutStage): void {
    if (stage.plan.output.kind !== "result") this.#stages.register(stage.lease, stage.plan.id);
    for (const snapshot of allSnapshots(stage.snapshots)) {
      if (this.#tracked.has(snapshot)) continue;
      this.#tracked.add(snapshot);
      this.#snapshots.register(snapshot, snapshot.id);
    }
  }

  async releaseStage(id: number): Promise<void> {
    await (await this.#backend)?.releaseStage(id);
  }

  /** Nobody waits for this. What it fails to free goes when the context ends. */
  discardStage(id: number): void {
    this.releaseStage(id).catch(() => {});
  }

  async releaseSnapshot(id: number): Promise<void> {
    await (await this.#backend)?.releaseSnapshot(id);
  }

  /** A backend that has stopped holds nothing. */
  close(): void {
    this.#backend = undefined;
  }
}
