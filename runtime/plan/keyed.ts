// Operations by key. None of them shuffles an input that already lies as it should.
import { indexes, sameLayout, sliceStart, type Dataset } from "./dataset.js";
import { layoutOf } from "./layouts.js";
import type { Layout } from "./node.js";
import { KeyRanges } from "./partitioner.js";
import type { Combiner } from "./stage.js";

export const FIRST: Combiner = { kind: "first" };
export const TALLY: Combiner = { kind: "tally" };

export function partitionBy(pairs: Dataset, layout: Layout): Dataset {
  return sameLayout(pairs.layout, layout) ? pairs : pairs.shuffle(layout);
}

export function combineByKey(pairs: Dataset, layout: Layout, combiner: Combiner, merge: Combiner = combiner): Dataset {
  if (sameLayout(pairs.layout, layout)) return pairs.combine(combiner, merge, false);
  return pairs.combine(combiner, merge, true).shuffle(layout).combine(merge, merge, false);
}

/** For the side of a join whose keys alone matter: repeats are mostly dropped before they are shuffled. */
export function partitionKeys(pairs: Dataset, layout: Layout): Dataset {
  return sameLayout(pairs.layout, layout) ? pairs : pairs.keys().asKeys().combine(FIRST, FIRST, true).shuffle(layout);
}

/** As `coalesce`, but through a shuffle, so that the input is still computed in parallel. */
export function gatherNeighbours(input: Dataset, count: number): Dataset {
  const { call, numPartitions } = input;
  const lastOfEach = indexes(1, count).map((index) => sliceStart(index, count, numPartitions) - 1);
  return input
    .step({ kind: "keyBy", fn: call.builtin("partitionIndex") })
    .shuffle(layoutOf(call, new KeyRanges(lastOfEach, true)))
    .values();
}
