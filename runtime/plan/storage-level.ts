import type { Placement } from "./stage.js";

/** Where a persisted RDD is kept. Every level holds encoded columns outside the heap; `_2` and `_3` keep copies. */
export type StorageLevel =
  | "NONE"
  | "OFF_HEAP"
  | "DISK_ONLY_3"
  | `${"MEMORY_ONLY" | "MEMORY_ONLY_SER" | "MEMORY_AND_DISK" | "MEMORY_AND_DISK_SER" | "DISK_ONLY"}${"" | "_2"}`;

/**
 * `StorageLevel.DISK_ONLY` and "DISK_ONLY" are the same value.
 * @example lines.persist(StorageLevel.MEMORY_AND_DISK)
 */
export const StorageLevel: { readonly [L in StorageLevel]: L } = Object.freeze({
  NONE: "NONE",
  MEMORY_ONLY: "MEMORY_ONLY",
  MEMORY_ONLY_2: "MEMORY_ONLY_2",
  MEMORY_ONLY_SER: "MEMORY_ONLY_SER",
  MEMORY_ONLY_SER_2: "MEMORY_ONLY_SER_2",
  MEMORY_AND_DISK: "MEMORY_AND_DISK",
  MEMORY_AND_DISK_2: "MEMORY_AND_DISK_2",
  MEMORY_AND_DISK_SER: "MEMORY_AND_DISK_SER",
  MEMORY_AND_DISK_SER_2: "MEMORY_AND_DISK_SER_2",
  DISK_ONLY: "DISK_ONLY",
  DISK_ONLY_2: "DISK_ONLY_2",
  DISK_ONLY_3: "DISK_ONLY_3",
  OFF_HEAP: "OFF_HEAP",
});

/** As in Spark, OFF_HEAP overflows to disk. @internal */
export function placementOf(level: StorageLevel): Placement {
  return {
    memory: !level.startsWith("DISK"),
    disk: level.includes("DISK") || level === "OFF_HEAP",
    replicas: Number(/\d$/.exec(level)?.[0] ?? 1),
  };
}

/** The level that keeps what `level` keeps, and never drops it for lack of memory. @internal */
export function withDisk(level: StorageLevel): StorageLevel {
  return level === "NONE" ? "MEMORY_AND_DISK" : (level.replace("MEMORY_ONLY", "MEMORY_AND_DISK") as StorageLevel);
}
