// RDDC_TEST_SEED and RDDC_TEST_RUNS make this a longer search.
import fc from "fast-check";
import { Context } from "rddc";
import { expect, it } from "vitest";
import { ACTIONS } from "../pipelines/actions.js";
import { pipelines } from "../pipelines/generate.js";
import { expectedOf, runPipeline } from "../pipelines/run.js";
import { STEPS } from "../pipelines/steps.js";

const WORKERS = [1, 2, 3, 4];
const numRuns = Number(process.env.RDDC_TEST_RUNS ?? 25);
const seedFor = (workers: number) => Number(process.env.RDDC_TEST_SEED ?? 0) * 10 + workers;

it.each(WORKERS)(
  "random pipelines agree with the reference on %i workers",
  { timeout: numRuns * 3000 },
  async (workers) => {
    const sc = new Context({ master: `local[${workers}]` });
    const property = fc.asyncProperty(pipelines, async (pipeline) => {
      expect(await runPipeline(sc, pipeline)).toEqual(await expectedOf(pipeline));
    });
    await fc.assert(property, { seed: seedFor(workers), numRuns }).finally(() => sc.stop());
  },
);

it("those pipelines use every step and every action", () => {
  const all = WORKERS.flatMap((workers) => fc.sample(pipelines, { seed: seedFor(workers), numRuns }));
  const used = new Set(all.flatMap(({ steps, actions }) => [...steps, ...actions].map((call) => call.name)));
  expect(Object.keys({ ...STEPS, ...ACTIONS }).filter((name) => !used.has(name))).toEqual([]);
});
