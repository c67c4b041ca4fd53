// Estimates from the partitions that finished in time. They are run in a random order and treated as a sample of the
// partitions, not of the elements, so the bounds widen with any skew that shows among them.
import { Random } from "../builtins/random.js";
import { meanOf, mergeMoments, noMoments, type Moments } from "../builtins/statistics.js";
import { ValueMap } from "../keys/value-map.js";
import { indexes, type Dataset } from "../plan/dataset.js";
import { ActionRun } from "./action-run.js";
import { decodeResults } from "./results.js";

/** What an approximate action gives. */
export interface Estimate {
  value: number;
  low: number;
  high: number;
  confidence: number;
  /** Every partition finished in time, so `value` is exact. */
  complete: boolean;
}

/** @internal */
export interface PartitionSample<T> {
  /** The elements of each partition that finished. */
  readonly finished: readonly T[][];
  /** Of all partitions. Infinity if time ran out before that was known. */
  readonly total: number;
  readonly confidence: number;
}

const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

/** The time limit covers `plan` too, which may have to list files or sample for a sort. @internal */
export async function sampleInTime<T>(
  run: ActionRun,
  { timeoutMs, confidence }: { timeoutMs: number; confidence: number },
  plan: (run: ActionRun) => Promise<Dataset>,
): Promise<PartitionSample<T>> {
  const { call } = run;
  call.that("timeoutMs", timeoutMs, typeof timeoutMs === "number" && timeoutMs >= 0, "a number of at least 0");
  call.that(
    "confidence",
    confidence,
    typeof confidence === "number" && confidence >= 0 && confidence <= 1,
    "from 0 to 1",
  );
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(), Math.min(timeoutMs, LONGEST_TIMEOUT_MS));
  const timed = new ActionRun(run.engine, call, AbortSignal.any([run.signal, deadline.signal]));
  const results: Uint8Array[][] = [];
  let total = Infinity;
  try {
    const stage = await timed.prepare(await plan(timed));
    total = stage.plan.numPartitions;
    const partitions = new Random(total, 0).shuffle(indexes(0, total));
    await timed.runEach(stage, { partitions }, (partition, blocks) => (results[partition] = blocks));
  } catch (error) {
    if (!deadline.signal.aborted || error !== deadline.signal.reason) throw error;
  } finally {
    clearTimeout(timer);
  }
  return { finished: results.filter(Boolean).map((blocks) => decodeResults<T>(blocks, call)), total, confidence };
}

/** @internal */
export function estimateCount(sample: PartitionSample<number>): Estimate {
  return new Extrapolation(sample).count(sample.finished.flat());
}

/** @internal */
export function estimateCounts<K>(sample: PartitionSample<[K, number]>): Map<K, Estimate> {
  const counts = new ValueMap<K, number[]>();
  for (const [key, count] of sample.finished.flat() as [K, number][]) {
    if (!counts.get(key)?.push(count)) counts.set(key, [count]);
  }
  const extrapolation = new Extrapolation(sample);
  return new ValueMap(Array.from(counts, ([key, ofKey]) => [key, extrapolation.count(ofKey)]));
}

/** @internal */
export function estimateSum(sample: PartitionSample<Moments>): Estimate {
  const parts = sample.finished.flat();
  const all = parts.reduce(mergeMoments, noMoments());
  const sums = parts.map(({ sum }) => sum);
  return new Extrapolation(sample).total(sums, all.squares + all.count * all.centre ** 2);
}

/** A ratio of two totals, whose error is that of the residuals' total. @internal */
export function estimateMean(sample: PartitionSample<Moments>): Estimate {
  const parts = sample.finished.flat();
  const all = parts.reduce(mergeMoments, noMoments());
  const mean = meanOf(all);
  const extrapolation = new Extrapolation(sample);
  const residuals = parts.map(({ sum, count }) => sum - mean * count);
  const margin = extrapolation.margin(residuals, all.squares) / ((all.count * sample.total) / parts.length);
  return extrapolation.around(mean, margin);
}

/** From the finished partitions to all of them. A list of values may leave out the partitions whose value is 0. */
class Extrapolation {
  readonly #seen: number;
  readonly #all: number;
  readonly #confidence: number;
  readonly #quantile: number;

  constructor({ finished, total, confidence }: PartitionSample<unknown>) {
    this.#seen = finished.length;
    this.#all = total;
    this.#confidence = confidence;
    this.#quantile = this.#seen < 2 || this.#seen === total ? Infinity : studentQuantile(confidence, this.#seen - 1);
  }

  count(counts: readonly number[]): Estimate {
    const counted = sumOf(counts);
    const estimate = this.total(counts, counted);
    return { ...estimate, low: Math.max(counted, estimate.low) };
  }

  total(values: readonly number[], elementSquares: number): Estimate {
    const scale = this.#seen === 0 || this.#seen === this.#all ? 1 : this.#all / this.#seen;
    return this.around(sumOf(values) * scale, this.margin(values, elementSquares));
  }

  /**
   * Partitions that happen to agree prove little, so their variance is taken to be at least what it would be had the
   * elements, whose squares add up to `elementSquares`, been dealt out at random.
   */
  margin(values: readonly number[], elementSquares: number): number {
    const seen = this.#seen;
    const mean = sumOf(values) / seen;
    const squares = sumOf(values.map((value) => (value - mean) ** 2)) + (seen - values.length) * mean ** 2;
    const variance = Math.max(squares / (seen - 1), elementSquares / seen);
    // With nothing seen but zeros, nothing is known of the rest.
    return variance > 0 ? this.#quantile * Math.sqrt((variance * this.#all * (this.#all - seen)) / seen) : Infinity;
  }

  around(value: number, margin: number): Estimate {
    if (this.#seen === this.#all) return { value, low: value, high: value, confidence: 1, complete: true };
    const [low, high] = Number.isFinite(value + margin) ? [value - margin, value + margin] : [-Infinity, Infinity];
    return { value, low, high, confidence: this.#confidence, complete: false };
  }
}

function sumOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

/** The t within ±which Student's distribution lies with the given chance. @internal */
export function studentQuantile(chance: number, freedom: number): number {
  if (chance === 1) return Infinity;
  let [low, high] = [0, Math.PI / 2];
  for (let step = 0; step < 50; step++) {
    const angle = (low + high) / 2;
    if (studentChance(angle, freedom) < chance) low = angle;
    else high = angle;
  }
  return Math.sqrt(freedom) * Math.tan(high);
}

/** P(|T| < √freedom × tan(angle)), which for whole degrees of freedom is a finite series in cos(angle). */
function studentChance(angle: number, freedom: number): number {
  const odd = freedom % 2;
  const cos = Math.cos(angle);
  let series = 0;
  for (let power = odd, term = cos ** odd; power < freedom - 1; power += 2) {
    series += term;
    term *= (cos * cos * (power + 1)) / (power + 2);
  }
  return odd ? (2 / Math.PI) * (angle + Math.sin(angle) * series) : Math.sin(angle) * series;
}
