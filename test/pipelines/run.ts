import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Context, RDD } from "rddc";
import * as reference from "../reference/index.js";
import { ACTIONS } from "./actions.js";
import { LAYOUT, type Flow } from "./flow.js";
import type { Call, Pipeline } from "./generate.js";
import { STEPS } from "./steps.js";

export interface RunOptions {
  /** Set it on both sides if memory is so short that shuffles may spill. */
  spills?: boolean;
  /** Applied to the source and after each step, to add faults. It must keep elements, order and partitioner. */
  disturb?: (rdd: RDD<any>) => RDD<any>;
}

/** The results of the pipeline's actions, reduced to what the API's rules fix. */
export async function runPipeline(sc: Context, pipeline: Pipeline, options: RunOptions = {}) {
  const { spills = false, disturb = (rdd) => rdd } = options;
  const scratch = mkdtempSync(join(tmpdir(), "rddc-pipeline-"));
  const settingOf = (call: Call) => ({
    ...call,
    sc,
    spills,
    faults: options.disturb !== undefined,
    folder: () => mkdtempSync(join(scratch, "step-")),
  });
  try {
    const { source } = pipeline;
    const rdd = disturb(sc.parallelize(source.rows, source.partitions));
    let flow: Flow = { rdd, known: LAYOUT, pairs: true, blurred: false, counted: true };
    for (const step of pipeline.steps) {
      flow = { ...flow, ...(await STEPS[step.name](flow, settingOf(step))) };
      flow.rdd = disturb(flow.rdd);
    }
    const collect: Call = { name: "collect", n: 1, flag: false, partitioning: "default", other: source };
    const results: [action: string, result: unknown][] = [];
    for (const action of [collect, ...pipeline.actions]) {
      results.push([action.name, await ACTIONS[action.name](flow, settingOf(action))]);
    }
    return results;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** What `runPipeline` must give. */
export function expectedOf(pipeline: Pipeline, { spills }: RunOptions = {}) {
  return runPipeline(new reference.Context() as unknown as Context, pipeline, { spills });
}
