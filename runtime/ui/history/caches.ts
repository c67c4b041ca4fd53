import type { EngineEvent } from "../../plan/events.js";
import type { StagePlan } from "../../plan/stage.js";
import { viewOfCall } from "../activity.js";
import type { CacheView } from "../views.js";

type Stored = Extract<EngineEvent, { type: "stored" }>;

interface Cache {
  readonly view: { -readonly [Name in keyof CacheView]: CacheView[Name] };
  readonly partitions: Map<number, Stored>;
}

const MAX_EMPTY = 20;
const MAX_SHOWN = 100;

/** The persisted RDDs, by the stage that stores each: all that hold something, and the latest that do not. */
export class Caches {
  readonly #caches = new Map<number, Cache>();

  /** A stage is about to run. */
  expect({ id, origin, output, numPartitions }: StagePlan): void {
    if (output.kind !== "store" || this.#caches.has(id)) return;
    const sizes = { stored: 0, memoryBytes: 0, diskBytes: 0, peakBytes: 0 };
    const view = { ...viewOfCall(origin), level: output.level, partitions: numPartitions, ...sizes };
    this.#caches.set(id, { view, partitions: new Map() });
  }

  update(event: Stored): void {
    const cache = this.#caches.get(event.stageId);
    if (!cache) return;
    const { view, partitions } = cache;
    const before = partitions.get(event.partitionId);
    view.memoryBytes += event.memoryBytes - (before?.memoryBytes ?? 0);
    view.diskBytes += event.diskBytes - (before?.diskBytes ?? 0);
    view.peakBytes = Math.max(view.peakBytes, view.memoryBytes + view.diskBytes);
    if (event.memoryBytes + event.diskBytes > 0) partitions.set(event.partitionId, event);
    else partitions.delete(event.partitionId);
    view.stored = partitions.size;
  }

  /** Only while no job runs, since a running one may be about to fill an empty cache. */
  trim(): void {
    const empty = [...this.#caches].filter(([, { view }]) => view.stored === 0);
    for (const [id] of empty.slice(0, -MAX_EMPTY)) this.#caches.delete(id);
  }

  /** Those that have ever held anything, the largest first. */
  views(): CacheView[] {
    const views = Array.from(this.#caches.values(), ({ view }) => ({ ...view }))
      .filter((view) => view.peakBytes > 0)
      .reverse();
    return views.sort((a, b) => b.memoryBytes + b.diskBytes - a.memoryBytes - a.diskBytes).slice(0, MAX_SHOWN);
  }
}
