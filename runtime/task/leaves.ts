// The data that comes into a task.
import { decodeBlock } from "../columns/block.js";
import { readSplit } from "../io/index.js";
import type { LeafOperation, PartitionOf, RangeSplit } from "../plan/stage.js";
import type { Task } from "./task.js";
import type { Stream } from "./types.js";
import type { Batches } from "./waiting.js";

const RANGE_BATCH = 1 << 16;

export function* readLeaf(task: Task, operation: LeafOperation, leaf: PartitionOf): Batches {
  const { metrics, host } = task;
  function* counted(values: Iterable<unknown>): Generator<unknown> {
    for (const value of values) {
      metrics.rowsRead++;
      yield value;
    }
  }
  for (const batch of batchesOf(task, operation, leaf)) {
    // This throws in a cancelled task. A promise that was dropped so would end the worker, if it then rejected.
    if (!(batch instanceof Promise)) host.progress(metrics.rowsRead);
    if (batch instanceof Promise) yield batch;
    else if (batch.kind === "values" && !Array.isArray(batch.values))
      yield { kind: "values", values: counted(batch.values) };
    else {
      // Lines are counted by the loop that finds them.
      if (batch.kind === "columns") metrics.rowsRead += batch.length;
      else if (batch.kind === "range") metrics.rowsRead += batch.to - batch.from;
      else if (batch.kind === "values") metrics.rowsRead += (batch.values as unknown[]).length;
      yield batch;
    }
  }
}

function* batchesOf(task: Task, operation: LeafOperation, leaf: PartitionOf): Stream {
  const { host } = task;
  if (operation.kind === "read") yield* readSplit(operation.reader, host.split(leaf), task);
  else if (operation.kind === "range") {
    const { start, step, from, to } = host.split(leaf) as RangeSplit;
    for (let at = from; at < to; at += RANGE_BATCH)
      yield { kind: "range", start, step, from: at, to: Math.min(to, at + RANGE_BATCH) };
  } else for (const block of host.blocks(leaf)) yield decodeBlock(block);
}
