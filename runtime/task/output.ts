import { encodeBlock } from "../columns/block.js";
import type { ColumnBatch } from "../columns/types.js";
import type { PartitionOf, Routing } from "../plan/stage.js";
import type { KeyPartitioner } from "../shuffle/routing.js";
import { ShuffleWriter, type Route } from "../shuffle/writer.js";
import { pushColumns } from "./columns.js";
import type { Task } from "./task.js";
import type { Waits } from "./waiting.js";

/** Computes the task's partition and hands it to the host as blocks. */
export function* writeOutput(task: Task): Waits {
  const { plan, metrics } = task;
  const root: PartitionOf = { input: plan.operators.length - 1, partition: task.identity.partitionId };
  const write = (bucket: number, block: Uint8Array): void => {
    metrics.bytesWritten += block.length;
    task.host.write(bucket, block);
  };
  const routing = plan.output.kind === "shuffle" ? plan.output.routing : undefined;
  const shuffle = routing && new ShuffleWriter(restoreRoute(task, routing), task, write);
  const add = (batch: ColumnBatch): void => {
    metrics.rowsWritten += batch.length;
    if (shuffle) shuffle.add(batch);
    else write(0, encodeBlock(batch));
  };
  yield* pushColumns(
    task,
    root,
    { origin: plan.origin, pairs: routing !== undefined && routing.kind !== "spread" },
    add,
  );
  shuffle?.finish();
}

function restoreRoute({ restored, plan, identity }: Task, routing: Routing): Route {
  switch (routing.kind) {
    case "hash":
      return routing;
    case "range":
      return { ...routing, bounds: restored.value(routing.bounds) as unknown[] };
    case "custom":
      return { ...routing, partitioner: restored.value(routing.partitioner) as KeyPartitioner };
    case "spread": {
      // Spilling reorders the output of a combine, group or join, here or in any stage before this one.
      const steady = plan.operators.every(
        ({ kind }) => !["shuffled", "stored", "combine", "group", "join"].includes(kind),
      );
      return { ...routing, mapPartition: identity.partitionId, steady };
    }
  }
}
