// Feeds the tables that combine by key.
import type { ColumnBatch } from "../columns/types.js";
import { ColumnWriter } from "../columns/writer.js";
import { columnSink } from "../fuse/sinks/columns.js";
import { combineSink, mergeSink, type FusedCombiner } from "../fuse/sinks/combine.js";
import type { Operator, Origin } from "../plan/stage.js";
import { CombineTable } from "../shuffle/combine-table.js";
import { FinalCombine } from "../shuffle/combine.js";
import { isPairBatch } from "./columns.js";
import { Chain, feed } from "./feed.js";
import type { Task } from "./task.js";
import type { Batches, Waits } from "./waiting.js";

type CombineOperator = Extract<Operator, { kind: "combine" }>;
type Take = (pairs: ColumnBatch) => void;

/** A map-side table this large has left the processor's cache, and is worth keeping only if keys repeat. */
const TRIAL_KEYS = 1 << 16;
const MIN_ROWS_PER_KEY = 1.25;

export function* combineFinally(task: Task, operator: CombineOperator, partition: number): Batches {
  const { origin } = operator;
  const combine = new FinalCombine(task.ownShare(), (table) =>
    batchAdder(task, origin, table, task.combiner(operator.merge, partition, origin)),
  );
  yield* fill(task, operator, partition, combine.table);
  yield* combine.finish();
}

export function* combinePartially(task: Task, operator: CombineOperator, partition: number, take: Take): Waits {
  // Only these give the same result however their values are grouped: a user's function may round.
  const isOptional = task.plan.optimize && ["first", "tally"].includes(operator.combiner.kind);
  const table = new CombineTable(task, { overflow: take, countsRows: isOptional });
  yield* fill(task, operator, partition, table, isOptional ? take : undefined);
  for (const pairs of table.drain()) take(pairs);
}

/** Where there is a `bypass`, pairs go straight to it once the table has proved to combine too few. */
function* fill(
  task: Task,
  { input, combiner: spec, origin }: CombineOperator,
  partition: number,
  table: CombineTable,
  bypass?: Take,
): Waits {
  const combiner = task.combiner(spec, partition, origin);
  let take = batchAdder(task, origin, table, combiner);
  let sink = combineSink(origin, table, combiner);
  let writer: ColumnWriter | undefined;
  for (const next of feed(task, { input, partition })) {
    if (next instanceof Promise) {
      yield next;
      continue;
    }
    if (next.chain.steps.length === 0 && isPairBatch(next.batch)) {
      writer?.flush();
      take(next.batch);
    } else next.chain.run(next.batch, sink);
    if (!bypass || table.keys.size < TRIAL_KEYS || table.rowCount >= MIN_ROWS_PER_KEY * table.keys.size) continue;
    for (const pairs of table.drain()) bypass(pairs);
    writer = new ColumnWriter(task.codec, (take = bypass), { pairs: true });
    sink = columnSink(origin, writer, true);
  }
  writer?.flush();
}

function batchAdder(task: Task, origin: Origin, table: CombineTable, combiner: FusedCombiner): Take {
  const chain = new Chain(task);
  const sink = mergeSink(origin, table, combiner);
  return (pairs) => table.addBatch(pairs, (byId) => chain.run(byId, sink));
}
