// Answers that give up exactness for time or memory.
import { emptySketch, type Precision } from "../../runtime/builtins/hyperloglog.js";
import type { Action } from "../../runtime/driver/action.js";
import * as estimates from "../../runtime/driver/estimates.js";
import type { Estimate, PartitionSample } from "../../runtime/driver/estimates.js";
import { Call } from "../../runtime/plan/call.js";
import type { Dataset } from "../../runtime/plan/dataset.js";
import { combineByKey, gatherNeighbours, TALLY } from "../../runtime/plan/keyed.js";
import type { Combiner, TaskFunction } from "../../runtime/plan/stage.js";
import type { Pair } from "../types.js";
import { momentsOf, NumberActions } from "./numbers.js";
import type { RDD } from "./rdd.js";

const CONFIDENCE = 0.95;
const RELATIVE_SD = 0.05;
const [LEAST_P, MOST_P, MOST_SP] = [4, 24, 32];

export abstract class Approximations<out T> extends NumberActions<T> {
  /**
   * `count`, estimated from the partitions that finish within `timeoutMs`. `confidence` defaults to 0.95.
   * @example const { value, low, high } = await lines.countApprox(500);
   */
  countApprox(timeoutMs: number, confidence?: number): Action<Estimate> {
    return this.inTime("countApprox", timeoutMs, confidence, (dataset) => dataset.count(), estimates.estimateCount);
  }

  /**
   * `sum`, estimated from the partitions that finish within `timeoutMs`.
   * @example await prices.sumApprox(500, 0.99)
   */
  sumApprox(this: RDD<number>, timeoutMs: number, confidence?: number): Action<Estimate> {
    return this.inTime("sumApprox", timeoutMs, confidence, momentsOf, estimates.estimateSum);
  }

  /**
   * `mean`, estimated from the partitions that finish within `timeoutMs`.
   * @example await prices.meanApprox(500)
   */
  meanApprox(this: RDD<number>, timeoutMs: number, confidence?: number): Action<Estimate> {
    return this.inTime("meanApprox", timeoutMs, confidence, momentsOf, estimates.estimateMean);
  }

  /**
   * `countByValue`, estimated from the partitions that finish within `timeoutMs`. It lists only what those hold.
   * @example (await statuses.countByValueApprox(500)).get(404)?.value
   */
  countByValueApprox(timeoutMs: number, confidence?: number): Action<Map<T, Estimate>> {
    return this.inTime("countByValueApprox", timeoutMs, confidence, tally, estimates.estimateCounts<T>);
  }

  /**
   * `countByKey`, estimated from the partitions that finish within `timeoutMs`. It lists only what those hold.
   * @example await visits.countByKeyApprox(500)
   */
  countByKeyApprox<K, V>(this: RDD<Pair<K, V>>, timeoutMs: number, confidence?: number): Action<Map<K, Estimate>> {
    const tallyKeys = (pairs: Dataset): Dataset => tally(pairs.keys());
    return this.inTime("countByKeyApprox", timeoutMs, confidence, tallyKeys, estimates.estimateCounts<K>);
  }

  /**
   * About how many distinct elements there are, by HyperLogLog. `accuracy` is the relative standard deviation (default
   * 0.05), or the bits of index: `p` from 4 to 24, and for the sparse form `sp` from `p` to 32, or 0 for none.
   * @example await userIds.countApproxDistinct(0.01)
   */
  countApproxDistinct(accuracy: number | { p: number; sp?: number } = RELATIVE_SD): Action<number> {
    return this.act("countApproxDistinct", (call) => {
      const precision =
        typeof accuracy === "number" ? precisionFor(call, "accuracy", accuracy) : checkBits(call, accuracy);
      const { add, merge, estimate } = sketching(call, precision);
      return async (dataset, run) => {
        const sketch = gatherNeighbours(dataset.aggregate(add), 1).aggregate(merge);
        return (await run.collect<number>(sketch.step({ kind: "map", fn: estimate })))[0] ?? 0;
      };
    });
  }

  /**
   * About how many distinct values each key has, by HyperLogLog. `relativeSD` defaults to 0.05.
   * @example visits.countApproxDistinctByKey(0.01) // [page, visitors]
   */
  countApproxDistinctByKey<K, V>(this: RDD<Pair<K, V>>, relativeSD: number = RELATIVE_SD): RDD<[K, number]> {
    const call = new Call("countApproxDistinctByKey");
    const { add, merge, estimate } = sketching(call, precisionFor(call, "relativeSD", relativeSD));
    const choose = this.chooseLayout(call, undefined);
    return this.derive(call, ([input]) =>
      combineByKey(input, choose([input]), add, merge).step({ kind: "mapValues", fn: estimate }),
    );
  }

  /** @internal */
  inTime<Part, R>(
    method: string,
    timeoutMs: number,
    confidence: number | undefined,
    summarise: (dataset: Dataset) => Dataset,
    estimate: (sample: PartitionSample<Part>) => R,
  ): Action<R> {
    const limits = { timeoutMs, confidence: confidence ?? CONFIDENCE };
    return this.context.engine.start(new Call(method), async (run) =>
      estimate(
        await estimates.sampleInTime<Part>(run, limits, async (run) => summarise(await run.resolve(this.lineage))),
      ),
    );
  }
}

function tally(dataset: Dataset): Dataset {
  return dataset.asKeys().combine(TALLY, TALLY, false);
}

function sketching(call: Call, precision: Precision): { add: Combiner; merge: Combiner; estimate: TaskFunction } {
  return {
    add: { kind: "fold", zero: call.value("zero", emptySketch()), add: call.builtin("addToSketch", precision) },
    merge: { kind: "reduce", add: call.builtin("mergeSketches", precision) },
    estimate: call.builtin("estimateSketch", precision),
  };
}

/** With 2^p registers, the relative standard deviation is about 1.054 / √(2^p). */
function precisionFor(call: Call, name: string, relativeSD: number): Precision {
  const p = Math.ceil(2 * Math.log2(1.054 / relativeSD));
  call.that(name, relativeSD, Number.isFinite(relativeSD) && p <= MOST_P, "a number of at least 0.00026");
  return { p: Math.max(LEAST_P, p), sp: MOST_SP };
}

function checkBits(call: Call, accuracy: { p: number; sp?: number }): Precision {
  const { p, sp = MOST_SP } = call.object("accuracy", accuracy);
  call.that("p", p, Number.isInteger(p) && p >= LEAST_P && p <= MOST_P, `a whole number from ${LEAST_P} to ${MOST_P}`);
  const valid = sp === 0 || (Number.isInteger(sp) && sp >= p && sp <= MOST_SP);
  return { p, sp: call.that("sp", sp, valid, `0, or a whole number from p to ${MOST_SP}`) };
}
