import { asPair, show } from "../arguments.js";
import { RddcError } from "../errors.js";
import { ValueMap } from "../keys/value-map.js";
import type { Origin } from "../plan/stage.js";
import { Random } from "./random.js";
import type { BuiltinContext } from "./types.js";

/** Keeps the elements whose draw is in [lower, upper). With one seed, ranges that do not overlap share no element. */
export function bernoulli({ partition }: BuiltinContext, seed: number, lower: number, upper: number): () => boolean {
  const random = new Random(seed, partition);
  return () => {
    const draw = random.next();
    return draw >= lower && draw < upper;
  };
}

export function poisson({ partition }: BuiltinContext, seed: number, mean: number): (x: unknown) => unknown[] {
  const random = new Random(seed, partition);
  return (element) => repeat(element, random.poisson(mean));
}

export function stratified(
  { partition }: BuiltinContext,
  origin: Origin,
  seed: number,
  withReplacement: boolean,
  entries: readonly [unknown, number][],
): (pair: unknown) => unknown[] {
  const random = new Random(seed, partition);
  const fractions = new ValueMap(entries);
  return (pair) => {
    const [key] = asPair(origin, pair);
    const fraction = fractions.get(key);
    if (fraction === undefined) {
      throw new RddcError("invalid-argument", `sampleByKey: fractions must have every key, but lacks ${show(key)}.`);
    }
    return repeat(pair, withReplacement ? random.poisson(fraction) : Number(random.next() < fraction));
  };
}

/** A uniform sample of a partition's `count` elements. */
export interface Reservoir<T = unknown> {
  count: number;
  readonly items: T[];
}

/** Li's Algorithm L, which draws how many elements to pass over, and so costs next to nothing for most of them. */
export function reservoir(
  { partition }: BuiltinContext,
  seed: number,
  sizes: number | readonly number[],
): (sample: Reservoir, x: unknown) => Reservoir {
  const size = typeof sizes === "number" ? sizes : sizes[partition];
  const random = new Random(seed, partition);
  let chance = 1;
  let nextKept = size;
  const advance = (): void => {
    chance *= (1 - random.next()) ** (1 / size);
    nextKept += Math.floor(Math.log(1 - random.next()) / Math.log1p(-chance)) + 1;
  };
  if (size > 0) advance();
  return (sample, element) => {
    if (++sample.count <= size) sample.items.push(element);
    else if (sample.count === nextKept) {
      sample.items[random.below(size)] = element;
      advance();
    }
    return sample;
  };
}

function repeat(element: unknown, times: number): unknown[] {
  const copies = [];
  while (copies.length < times) copies.push(element);
  return copies;
}
