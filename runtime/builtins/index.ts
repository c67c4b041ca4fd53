// The functions that the API itself sends to tasks. Each factory is called once for a partition, so its function may
// keep state.
import { addToSketch, estimateSketch, mergeSketches } from "./hyperloglog.js";
import { mapAsync } from "./map-async.js";
import { keyInRange, keyIs, least, mergeShortlists, shortlist, trimShortlist } from "./ordering.js";
import * as partitions from "./partitions.js";
import { pipe } from "./pipe.js";
import * as sampling from "./sampling.js";
import { histogram, moments, sum } from "./statistics.js";
import type { BuiltinContext } from "./types.js";

const BUILTINS = {
  ...partitions,
  ...sampling,
  addToSketch,
  estimateSketch,
  histogram,
  keyInRange,
  keyIs,
  least,
  mapAsync,
  mergeShortlists,
  mergeSketches,
  moments,
  pipe,
  shortlist,
  sum,
  trimShortlist,
};

type BuiltinFunction = (...inputs: never[]) => unknown;
export type BuiltinName = keyof typeof BUILTINS;
export type BuiltinArguments<Name extends BuiltinName> =
  Parameters<(typeof BUILTINS)[Name]> extends [BuiltinContext, ...infer Rest] ? Rest : [];

export function createBuiltin(name: string, args: readonly unknown[], context: BuiltinContext): BuiltinFunction {
  const factory = BUILTINS[name as BuiltinName] as (context: BuiltinContext, ...args: unknown[]) => BuiltinFunction;
  return factory(context, ...args);
}
