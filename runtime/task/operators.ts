// What each operator does with its inputs.
import type { ColumnBatch } from "../columns/types.js";
import { aggregateSink } from "../fuse/sinks/combine.js";
import { countSink, foreachSink, writeSink } from "../fuse/sinks/simple.js";
import { openPart } from "../io/index.js";
import { inputsOf, isLeaf } from "../plan/leaves.js";
import type { Operator, PartitionOf } from "../plan/stage.js";
import { CombinedValues } from "../shuffle/combine-values.js";
import { Grouper } from "../shuffle/group.js";
import { Joiner } from "../shuffle/join.js";
import { Sorter } from "../shuffle/sort.js";
import { pullPairs, pushColumns } from "./columns.js";
import { combineFinally } from "./combine.js";
import { drain } from "./feed.js";
import { cartesian, limit, mapPartitions, transformStream } from "./iterators.js";
import { readLeaf } from "./leaves.js";
import type { Task } from "./task.js";
import type { ValueBatch } from "./types.js";
import { wait, type Batches, type Waits } from "./waiting.js";

/** Steps and unions are not opened by themselves: `feed` folds them into the loop of whatever reads them. */
export function* openOperator(
  task: Task,
  operator: Exclude<Operator, { kind: "step" | "concat" }>,
  self: PartitionOf,
): Batches {
  if (isLeaf(operator)) return yield* readLeaf(task, operator, self);
  const { partition } = self;
  const { origin } = operator;
  const inputs = inputsOf(operator, partition);
  const pushPairs = (input: PartitionOf, take: (pairs: ColumnBatch) => void): Waits =>
    pushColumns(task, input, { origin, pairs: true }, take);

  switch (operator.kind) {
    case "partitions":
      return yield* mapPartitions(task, operator, partition);
    case "stream":
      return yield* transformStream(task, operator, partition);
    case "cartesian":
      return yield* cartesian(task, operator, partition);
    case "limit":
      return yield* limit(task, operator, partition);
    case "combine":
      return yield* combineFinally(task, operator, partition);
    case "group": {
      const grouper = new Grouper(inputs.length, operator.cogroup, task.ownShare());
      for (const [side, input] of inputs.entries()) yield* pushPairs(input, (pairs) => grouper.add(side, pairs));
      return yield* grouper.finish();
    }
    case "join": {
      const joiner = new Joiner(operator.type, task.ownShare());
      yield* pushPairs(inputs[1], (pairs) => joiner.addRight(pairs));
      for (const left of pullPairs(task, inputs[0], origin))
        yield* left instanceof Promise ? [left] : joiner.probe(left);
      return yield* joiner.finish();
    }
    case "sort": {
      const sorter = new Sorter(operator.ascending, task);
      yield* pushPairs(inputs[0], (pairs) => sorter.add(pairs));
      return yield* sorter.finish();
    }
    case "count": {
      const total = { count: 0 };
      yield* drain(task, inputs[0], countSink(origin, total), (batch) => {
        if (batch.kind === "columns") total.count += batch.length;
        return batch.kind === "columns";
      });
      return yield only(total.count);
    }
    case "aggregate": {
      const values = new CombinedValues();
      const combiner = task.combiner(operator.combiner, partition, origin);
      yield* drain(task, inputs[0], aggregateSink(origin, values, combiner));
      if (!values.isEmpty) yield only(values.get(0));
      else if (combiner.kind === "fold") yield only(combiner.zero());
      return;
    }
    case "foreach":
      return yield* drain(task, inputs[0], foreachSink(task.callback(operator.fn, partition, origin)));
    case "save": {
      const part = yield* wait(openPart(operator.writer, task.identity, task));
      let written: unknown;
      try {
        yield* drain(task, inputs[0], writeSink(origin, part));
        written = yield* wait(part.close());
      } finally {
        if (written === undefined) part.abort();
      }
      return yield only(written);
    }
  }
}

function only(element: unknown): ValueBatch {
  return { kind: "values", values: [element] };
}
