// Actions that fetch only some of the elements.
import { Random } from "../builtins/random.js";
import type { Reservoir } from "../builtins/sampling.js";
import { indexes, type Dataset } from "../plan/dataset.js";
import type { ActionRun } from "./action-run.js";

const GROWTH = 4;

/** Reads one partition, then as many more as the elements found so far suggest. */
export async function take<T>(run: ActionRun, dataset: Dataset, count: number): Promise<T[]> {
  let taken: T[] = [];
  for (let scanned = 0; taken.length < count && scanned < dataset.numPartitions;) {
    const missing = count - taken.length;
    const likely = Math.ceil((1.5 * missing * scanned) / taken.length) || 1;
    const end = Math.min(dataset.numPartitions, scanned + Math.max(1, Math.min(likely, GROWTH * scanned)));
    const found = await run.collect<T>(dataset.limit(missing), { partitions: indexes(scanned, end) });
    taken = taken.concat(found.slice(0, missing));
    scanned = end;
  }
  return taken;
}

/** Counts the partitions and draws positions. Each partition then gives as many elements as were drawn from it. */
export async function takeSample<T>(
  run: ActionRun,
  dataset: Dataset,
  { withReplacement, count, seed }: { withReplacement: boolean; count: number; seed: number },
): Promise<T[]> {
  if (count === 0) return [];
  const { call } = run;
  let total = 0;
  const ends = (await run.probe<number>(dataset.count())).map((size) => (total += size));
  if (total === 0) return [];
  const random = new Random(seed, -1);
  const drawn = withReplacement
    ? Array.from({ length: count }, () => random.below(total))
    : drawDistinct(random, Math.min(count, total), total);

  const distinct = Float64Array.from(new Set(drawn)).sort();
  let next = 0;
  const sizes = ends.map((end) => {
    const start = next;
    while (distinct[next] < end) next++;
    return next - start;
  });
  const zero = call.value("zero", { count: 0, items: [] } satisfies Reservoir);
  const sampled = dataset.aggregate({ kind: "fold", zero, add: call.builtin("reservoir", seed, sizes) });
  const elements = (await run.collect<Reservoir<T>>(sampled)).flatMap(({ items }) => random.shuffle(items));
  // Fewer come back only if a closure is not deterministic, and gave fewer elements than were counted.
  const elementAt = new Map(elements.map((element, at) => [distinct[at], element]));
  return drawn.filter((position) => elementAt.has(position)).map((position) => elementAt.get(position) as T);
}

/** The start of a Fisher-Yates shuffle of [0, total), which notes only the places that it has changed. */
function drawDistinct(random: Random, count: number, total: number): number[] {
  const moved = new Map<number, number>();
  return indexes(0, count).map((place) => {
    const other = place + random.below(total - place);
    const drawn = moved.get(other) ?? other;
    moved.set(other, moved.get(place) ?? place);
    return drawn;
  });
}
