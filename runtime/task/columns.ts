// An operator's input as columns.
import type { ColumnBatch } from "../columns/types.js";
import { ColumnWriter } from "../columns/writer.js";
import { columnSink } from "../fuse/sinks/columns.js";
import { yieldSink } from "../fuse/sinks/simple.js";
import { checkPair } from "../fuse/support/checks.js";
import type { Origin, PartitionOf } from "../plan/stage.js";
import { combinePartially } from "./combine.js";
import { drain, feed } from "./feed.js";
import type { Task } from "./task.js";
import type { Batch } from "./types.js";
import type { Batches, Waits } from "./waiting.js";

export interface Demand {
  readonly origin: Origin;
  readonly pairs: boolean;
}

export function isPairBatch(batch: Batch): batch is ColumnBatch {
  return batch.kind === "columns" && batch.shape.kind === "tuple" && batch.shape.items.length === 2;
}

/** `take` is called from inside the loop, so that one element may expand to any number. */
export function* pushColumns(
  task: Task,
  input: PartitionOf,
  { origin, pairs }: Demand,
  take: (batch: ColumnBatch) => void,
): Waits {
  const operator = task.plan.operators[input.input];
  if (operator.kind === "combine" && operator.partial)
    return yield* combinePartially(task, operator, input.partition, take);
  const writer = new ColumnWriter(task.codec, take, { pairs });
  yield* drain(task, input, columnSink(origin, writer, pairs), (batch) => {
    if (batch.kind !== "columns" || (pairs && !isPairBatch(batch))) return false;
    writer.flush();
    take(batch);
    return true;
  });
  writer.flush();
}

/** For an operator that gives results as it reads. */
export function* pullPairs(task: Task, input: PartitionOf, origin: Origin): Batches<ColumnBatch> {
  const ready: ColumnBatch[] = [];
  const writer = new ColumnWriter(task.codec, (batch) => ready.push(batch), { pairs: true });
  const sink = yieldSink(origin);
  for (const next of feed(task, input)) {
    if (next instanceof Promise) yield next;
    else if (next.chain.steps.length === 0 && isPairBatch(next.batch)) {
      writer.flush();
      yield* ready.splice(0);
      yield next.batch;
    } else {
      for (const pair of next.chain.run(next.batch, sink)) {
        checkPair(pair, origin);
        writer.append(pair);
        if (ready.length > 0) yield* ready.splice(0);
      }
    }
  }
  writer.flush();
  yield* ready;
}
