// Random pipelines under faults and tiny budgets. RDDC_CHAOS_SEEDS is how many seeds run, from RDDC_CHAOS_FIRST on.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import type { Context } from "rddc";
import { afterAll, expect, test } from "vitest";
import { runBulk } from "../chaos/bulk.js";
import { disturber } from "../chaos/faults.js";
import { pipelines } from "../pipelines/generate.js";
import { expectedOf, runPipeline } from "../pipelines/run.js";
import * as reference from "../reference/index.js";
import { Audited } from "../support/audited.js";
import { makeFolder } from "../support/run.js";

const first = Number(process.env.RDDC_CHAOS_FIRST ?? 0);
const seeds = Array.from({ length: Number(process.env.RDDC_CHAOS_SEEDS ?? 48) }, (_, i) => first + i);
const log = join(makeFolder({ log: "" }), "log");

/** The last has room enough never to spill, so more is known of its order. */
const contexts = [
  { master: "local[2]", memory: "2k" },
  { master: "local[1]", memory: "16k" },
  { master: "local[3]", memory: "128k" },
  { master: "local[2]", memory: "256m" },
].map((options) => new Audited({ ...options, maxAttempts: 50 }));
afterAll(() => Promise.all(contexts.map((context) => context.stop())));

/** Which file a line is in is left open by the API. */
const pooled = ({ files, ...rest }: { files: string[] }) => ({ ...rest, lines: files.join("").split("\n").sort() });

test.each(seeds)("seed %i", async (seed) => {
  const context = contexts[seed % contexts.length];
  const disturb = disturber({ seed, localDir: context.localDir, log });
  const spills = context !== contexts.at(-1);

  const [pipeline] = fc.sample(pipelines, { seed, numRuns: 1 });
  expect(await runPipeline(context.sc, pipeline, { spills, disturb })).toEqual(await expectedOf(pipeline, { spills }));
  await context.assertAtRest();

  const disturbed = await runBulk(context.sc, seed, disturb);
  expect(pooled(disturbed)).toEqual(pooled(await runBulk(new reference.Context() as unknown as Context, seed)));
  expect(disturbed).toEqual(await runBulk(context.sc, seed));
  await context.assertAtRest();
});

test.runIf(seeds.length >= 72)("every kind of fault took place", () => {
  const counts = new Map<string, number>();
  for (const name of readFileSync(log, "utf8").trim().split("\n")) counts.set(name, (counts.get(name) ?? 0) + 1);
  if (process.env.RDDC_CHAOS_SEEDS) console.log(counts);
  expect([...counts.keys()].sort()).toEqual([
    "corrupted file",
    "deleted file",
    "task failure",
    "truncated file",
    "worker death",
  ]);
});
