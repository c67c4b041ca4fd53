// Finds the bounds that cut keys into ranges of about equal size, from one pass over them.
import { firstOf } from "../builtins/ordering.js";
import type { Reservoir } from "../builtins/sampling.js";
import { compareKeys } from "../keys/compare.js";
import type { Dataset } from "./dataset.js";
import type { Planner } from "./lineage.js";

const KEYS_PER_RANGE = 60;
const LEAST_KEYS = 1000;
const MOST_KEYS = 1_000_000;
/** Up to this many keys in all, every partition is sampled as if it held all the data. */
const CHEAP_KEYS = 50_000;
const SEED = 0x5eed;

/** There are fewer than `ranges - 1` bounds where there are too few distinct keys. */
export async function sampleBounds(pairs: Dataset, ranges: number, planner: Planner): Promise<unknown[]> {
  const { call, numPartitions } = pairs;
  if (ranges <= 1 || numPartitions === 0) return [];
  const wanted = Math.min(MOST_KEYS, Math.max(LEAST_KEYS, KEYS_PER_RANGE * ranges));
  const size = Math.min(wanted, Math.ceil(Math.max(CHEAP_KEYS, 3 * wanted) / numPartitions));
  const zero = call.value("zero", { count: 0, items: [] } satisfies Reservoir);
  const sampled = pairs.keys().aggregate({ kind: "fold", zero, add: call.builtin("reservoir", SEED, size) });
  return chooseBounds(await planner.probe<Reservoir>(sampled), ranges);
}

interface Weighted {
  readonly key: unknown;
  /** How many keys of its partition it stands for. */
  readonly weight: number;
}

function chooseBounds(samples: readonly Reservoir[], ranges: number): unknown[] {
  const weighted = samples.flatMap(({ count, items }) => items.map((key) => ({ key, weight: count / items.length })));
  const sorted = firstOf(weighted, Infinity, (a, b) => compareKeys((a as Weighted).key, (b as Weighted).key));
  const bounds: unknown[] = [];
  let remaining = samples.reduce((sum, { count }) => sum + count, 0);
  let filled = 0;
  for (let at = 0; at < sorted.length && bounds.length < ranges - 1; at++) {
    const { key, weight } = sorted[at];
    filled += weight;
    if (at + 1 < sorted.length && compareKeys(key, sorted[at + 1].key) === 0) continue;
    // What a very common key takes beyond its share is spared the later ranges evenly.
    if (filled * (ranges - bounds.length) < remaining * (1 - 1e-9)) continue;
    bounds.push(key);
    remaining -= filled;
    filled = 0;
  }
  return bounds;
}
