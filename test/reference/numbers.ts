import { createHash } from "node:crypto";
import { demand } from "./errors.js";

/** Repeatable numbers in [0, 1). They are not the ones that rddc draws. */
export function randomFrom(...seeds: number[]): () => number {
  let draws = 0;
  return () => createHash("sha1").update(`${seeds} ${draws++}`).digest().readUInt32LE() / 2 ** 32;
}

/** How many times an element is sampled. */
export function timesSampled(withReplacement: boolean, fraction: number, random: () => number): number {
  if (!withReplacement) return random() < fraction ? 1 : 0;
  let times = 0;
  for (let clock = -Math.log(1 - random()); clock < fraction; clock -= Math.log(1 - random())) times++;
  return times;
}

export function stats(xs: number[]) {
  const count = xs.length;
  const sum = xs.reduce((a, b) => a + b, 0);
  const mean = sum / count;
  const squares = xs.reduce((total, x) => total + (x - mean) ** 2, 0);
  const variance = squares / count;
  const sampleVariance = count > 1 ? squares / (count - 1) : NaN;
  return {
    count,
    sum,
    mean,
    min: xs.reduce((a, b) => Math.min(a, b), Infinity),
    max: xs.reduce((a, b) => Math.max(a, b), -Infinity),
    variance,
    stdev: Math.sqrt(variance),
    sampleVariance,
    sampleStdev: Math.sqrt(sampleVariance),
  };
}

export function histogram(xs: number[], buckets: number | readonly number[]) {
  const edges = typeof buckets === "number" ? evenEdges(xs, buckets) : [...buckets];
  const counts = edges.slice(1).map((high, i) => {
    const isLast = i === edges.length - 2;
    return xs.filter((x) => x >= edges[i] && (x < high || (isLast && x === high))).length;
  });
  return { edges, counts };
}

function evenEdges(xs: number[], buckets: number): number[] {
  const { min, max } = stats(xs);
  demand(Number.isFinite(min) && Number.isFinite(max), "Automatic buckets need finite numbers");
  if (min === max) return [min, max];
  return [...Array.from({ length: buckets }, (_, i) => min + (i * (max - min)) / buckets), max];
}
