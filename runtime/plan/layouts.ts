// Which partitioner a shuffle uses. The rules are Spark's.
import { invalidArgument, show } from "../arguments.js";
import { takeSnapshot } from "../closure/snapshot.js";
import type { Call } from "./call.js";
import type { Dataset } from "./dataset.js";
import type { Layout } from "./node.js";
import { HashPartitioner, isPlainHash, KeyRanges, Partitioner } from "./partitioner.js";

export function hashLayout(count: number): Layout {
  const numPartitions = Math.max(1, count);
  return { partitioner: new HashPartitioner(numPartitions), routing: { kind: "hash", numPartitions }, snapshots: [] };
}

export function layoutOf(call: Call, partitioning: number | Partitioner): Layout {
  if (typeof partitioning === "number") return hashLayout(call.partitionCount(partitioning));
  call.that("partitioning", partitioning, partitioning instanceof Partitioner, "a number or a Partitioner");
  const partitioner = partitioning;
  const numPartitions = call.partitionCount(partitioner.numPartitions, "the partitioner's numPartitions");
  if (isPlainHash(partitioner)) return { ...hashLayout(numPartitions), partitioner };
  if (partitioner instanceof KeyRanges) {
    const bounds = takeSnapshot(partitioner.bounds, call, { label: "bounds" });
    const routing = { kind: "range", numPartitions, bounds: bounds.id, ascending: partitioner.ascending } as const;
    return { partitioner, routing, snapshots: [bounds] };
  }
  const copy = takeSnapshot(partitioner, call, { label: "partitioner" });
  // It may call the methods of keys, as a function of the call's own may.
  call.snapshots.push(copy);
  return { partitioner, routing: { kind: "custom", numPartitions, partitioner: copy.id }, snapshots: [copy] };
}

/** An input's own layout is reused, unless it has under a tenth of the partitions that the data seems to need. */
export function defaultLayout(inputs: readonly Dataset[], parallelism: number | undefined): Layout {
  const most = inputs.reduce((most, input) => Math.max(most, input.numPartitions), 0);
  const wanted = parallelism ?? most;
  const [best] = inputs.filter((input) => input.layout).sort((a, b) => b.numPartitions - a.numPartitions);
  const reusable = best && (best.numPartitions * 10 > most || best.numPartitions >= wanted);
  return (reusable && best.layout) || hashLayout(wanted);
}

export function partitionOfKey({ partitioner, routing }: Layout, key: unknown): number {
  const partition = partitioner.getPartition(key);
  if (Number.isInteger(partition) && partition >= 0 && partition < routing.numPartitions) return partition;
  const expected = `a whole number from 0 to ${routing.numPartitions - 1}`;
  throw invalidArgument(
    `${partitioner.constructor.name}.getPartition`,
    `its answer for ${show(key)}`,
    expected,
    partition,
  );
}
