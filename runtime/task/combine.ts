// Feeds the tables that combine by key.
import type { ColumnBatch } from "../columns/types.js";
import { ColumnWriter } from "../columns/writer.js";
import { columnSink } from "../fuse/sinks/columns.js";
import { combineSink, mergeSink, type FusedCombiner } from "../fuse/sinks/combine.js";
import type { Operator, Origin } from "../plan/stage.js";
import { CombineTable } from "../shuffle/combine-table.js";
import { FinalCombine } from "../shuffle/combine.js";
import { isPairBatch } from "./columns.js";
import { Chain, drain, feed } from "./feed.js";
import type { Task } from "./task.js";
import type { Batches, Waits } from "./waiting.js";

type CombineOperator = Extract<Operator, { kind: "combine" }>;

/** A map-side table this large has left the processor's cache, and is worth keeping only if keys repeat. */
const TRIAL_KEYS = 1 << 16;
const MIN_ROWS_PER_KEY = 1.25;

function batchAdder(
  task: Task,
  origin: Origin,
  table: CombineTable,
  combiner: FusedCombiner,
): (pairs: ColumnBatch) => void {
  const chain = new Chain(task);
  const sink = mergeSink(origin, table, combiner);
  return (pairs) => table.addBatch(pairs, (byId) => chain.run(byId, sink));
}

export function* combineFinally(task: Task, operator: CombineOperator, partition: number): Batches {
  const { origin } = operator;
  const combiner = task.combiner(operator.combiner, partition, origin);
  const combine = new FinalCombine(task, (table) =>
    batchAdder(task, origin, table, task.combiner(operator.merge, partition, origin)),
  );
  const addBatch = batchAdder(task, origin, combine.table, combiner);
  yield* drain(task, { input: operator.input, partition }, combineSink(origin, combine.table, combiner), (batch) => {
    if (isPairBatch(batch)) addBatch(batch);
    return isPairBatch(batch);
  });
  yield* combine.finish();
}

export function* combinePartially(
  task: Task,
  operator: CombineOperator,
  partition: number,
  take: (pairs: ColumnBatch) => void,
): Waits {
  const { origin } = operator;
  const combiner = task.combiner(operator.combiner, partition, origin);
  // Only these give the same result however their values are grouped: a user's function may round.
  const optional = task.plan.optimize && (combiner.kind === "first" || combiner.kind === "tally");
  const table = new CombineTable(task, { overflow: take, countsRows: optional });
  const writer = new ColumnWriter(task.codec, take, { pairs: true });
  let sink = combineSink(origin, table, combiner);
  for (const next of feed(task, { input: operator.input, partition })) {
    if (next instanceof Promise) {
      yield next;
      continue;
    }
    next.chain.run(next.batch, sink);
    if (optional && table.keys.size >= TRIAL_KEYS && table.rowCount < MIN_ROWS_PER_KEY * table.keys.size) {
      for (const pairs of table.drain()) take(pairs);
      sink = columnSink(origin, writer, true);
    }
  }
  for (const pairs of table.drain()) take(pairs);
  writer.flush();
}
