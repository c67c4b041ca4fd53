// Accumulator updates wait here until their job ends, and are then applied in the order of stages and partitions, so
// that a floating-point sum does not depend on which task finished first.
import { show } from "../arguments.js";
import { driverCodec } from "../closure/snapshot.js";
import type { Stage } from "../plan/backend.js";
import type { EngineEvent } from "../plan/events.js";
import { linkOf, type AccumulatorLink } from "../shared/accumulators.js";
import type { AccumulatorUpdate } from "../task/types.js";

interface Entry {
  readonly partition: number;
  readonly updates: readonly AccumulatorUpdate[];
}

/** One for a context: two jobs that share a stage must both see its updates, whichever of them was told. */
export class Ledger {
  readonly #pending = new Map<number, Entry[]>();

  constructor(private readonly emit: (event: EngineEvent) => void) {}

  record(stageId: number, partition: number, updates: readonly AccumulatorUpdate[]): void {
    const entries = this.#pending.get(stageId) ?? [];
    entries.push({ partition, updates });
    this.#pending.set(stageId, entries);
  }

  commit(stage: Stage): void {
    const stageId = stage.plan.id;
    const entries = this.#pending.get(stageId);
    if (!entries) return;
    this.#pending.delete(stageId);
    const links = new Map<number, AccumulatorLink>();
    for (const link of stage.snapshots.flatMap(({ handles }) => handles).map(linkOf))
      if (link) links.set(link.id, link);
    for (const { partition, updates } of entries.sort((a, b) => a.partition - b.partition)) {
      for (const { accumulatorId, bytes } of updates) {
        const link = links.get(accumulatorId)!;
        const state = driverCodec().unpack(bytes);
        if (link.name !== undefined) {
          const update = show(link.valueIn(state));
          this.emit({ type: "accumulator", stageId, partitionId: partition, name: link.name, update });
        }
        link.merge(state);
      }
    }
  }
}
