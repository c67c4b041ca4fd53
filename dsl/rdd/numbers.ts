// Actions on RDDs of numbers.
import { meanOf, mergeMoments, noMoments, type Moments } from "../../runtime/builtins/statistics.js";
import type { ActionRun, JobOptions } from "../../runtime/driver/action-run.js";
import type { Action } from "../../runtime/driver/action.js";
import { RddcError } from "../../runtime/errors.js";
import type { Call } from "../../runtime/plan/call.js";
import { indexes, type Dataset } from "../../runtime/plan/dataset.js";
import type { Stats } from "../types.js";
import { onlyResult } from "./actions.js";
import type { RDD } from "./rdd.js";
import { Reductions } from "./reductions.js";

const MAX_BUCKETS = 10_000_000;

export abstract class NumberActions<out T> extends Reductions<T> {
  /**
   * The sum; 0 for no elements.
   * @example await prices.sum()
   */
  sum(this: RDD<number>): Action<number> {
    return this.act("sum", (call) => async (dataset, run) => {
      const sums = dataset.aggregate({ kind: "fold", zero: call.value("zero", 0), add: call.builtin("sum", "sum") });
      return (await run.collect<number>(sums)).reduce((total, sum) => total + sum, 0);
    });
  }

  /**
   * The mean; NaN for no elements.
   * @example await prices.mean()
   */
  mean(this: RDD<number>): Action<number> {
    return this.statistic("mean");
  }

  /**
   * The population variance, which divides by n; NaN for no elements.
   * @example await prices.variance()
   */
  variance(this: RDD<number>): Action<number> {
    return this.statistic("variance");
  }

  /**
   * The root of `variance`.
   * @example await prices.stdev()
   */
  stdev(this: RDD<number>): Action<number> {
    return this.statistic("stdev");
  }

  /**
   * The sample variance, which divides by n - 1; NaN for fewer than two elements.
   * @example await prices.sampleVariance()
   */
  sampleVariance(this: RDD<number>): Action<number> {
    return this.statistic("sampleVariance");
  }

  /**
   * The root of `sampleVariance`.
   * @example await prices.sampleStdev()
   */
  sampleStdev(this: RDD<number>): Action<number> {
    return this.statistic("sampleStdev");
  }

  /**
   * All the statistics, from one pass. For no elements, `min` is Infinity and `max` is -Infinity.
   * @example const { mean, stdev, max } = await prices.stats();
   */
  stats(this: RDD<number>): Action<Stats> {
    return this.act("stats", () => statsOf);
  }

  /**
   * Counts the numbers in buckets: so many of equal width from least to greatest, or those between the given edges.
   * A bucket holds its lower edge, and the last one its upper edge too.
   * @example await ages.histogram([0, 18, 65, Infinity]) // { edges: [0, 18, 65, Infinity], counts: [20, 61, 19] }
   */
  histogram(this: RDD<number>, buckets: number | readonly number[]): Action<{ edges: number[]; counts: number[] }> {
    return this.act("histogram", (call) => {
      const given = checkBuckets(call, buckets);
      return async (dataset, run) => {
        const edges =
          typeof given === "number" ? evenEdges(call, given, await statsOf(dataset, run, { probing: true })) : given;
        const counts = edges.slice(1).fill(0);
        const add = call.builtin("histogram", edges);
        const counted = dataset.aggregate({ kind: "fold", zero: call.value("zero", counts), add });
        for (const part of await run.collect<number[]>(counted)) part.forEach((count, at) => (counts[at] += count));
        return { edges, counts };
      };
    });
  }

  /** @internal */
  statistic(name: keyof Stats): Action<number> {
    return this.act(name, () => async (dataset, run) => (await statsOf(dataset, run))[name]);
  }
}

/** One `Moments` for each partition. @internal */
export function momentsOf(dataset: Dataset): Dataset {
  const { call } = dataset;
  const add = call.builtin("moments", call.method);
  return dataset.aggregate({ kind: "fold", zero: call.value("zero", noMoments()), add });
}

async function statsOf(dataset: Dataset, run: ActionRun, options?: JobOptions): Promise<Stats> {
  const moments = (await run.collect<Moments>(momentsOf(dataset), options)).reduce(mergeMoments, noMoments());
  const { count, sum, min, max, squares } = moments;
  const variance = squares / count;
  const sampleVariance = count > 1 ? squares / (count - 1) : NaN;
  const [stdev, sampleStdev] = [Math.sqrt(variance), Math.sqrt(sampleVariance)];
  return { count, sum, mean: meanOf(moments), min, max, variance, stdev, sampleVariance, sampleStdev };
}

function checkBuckets(call: Call, buckets: number | readonly number[]): number | number[] {
  if (typeof buckets === "number") {
    return call.that("buckets", buckets, call.integer("buckets", buckets, 1) <= MAX_BUCKETS, `at most ${MAX_BUCKETS}`);
  }
  const edges = [...call.that("buckets", buckets, Array.isArray(buckets), "a number, or an array of edges")];
  const rises = edges.every((edge, at) => typeof edge === "number" && (at === 0 || edge > edges[at - 1]));
  return call.that("buckets", edges, edges.length >= 2 && rises, "two or more edges, each above the one before");
}

function evenEdges(call: Call, buckets: number, { count, min, max }: Stats): number[] {
  if (count === 0) return onlyResult(call, []);
  if (!Number.isFinite(min) || !Number.isFinite(max)) {
    throw new RddcError(
      "not-a-number",
      `histogram at ${call.site} cannot space buckets evenly from ${min} to ${max}. ` +
        "Filter out NaN and the infinities, or pass the edges.",
    );
  }
  if (min === max) return [min, max];
  const edgeAt = (step: number): number => {
    const offset = (step * (max - min)) / buckets;
    return Number.isFinite(offset) ? min + offset : min * (1 - step / buckets) + max * (step / buckets);
  };
  return [...indexes(0, buckets).map(edgeAt), max];
}
