// A compiled trivial job, from the start of its process to the end, beside a Node that only starts one empty worker.
import { join } from "node:path";
import { compileRddc } from "../../harness/contestants.js";
import { median } from "../../harness/report.js";
import { runTool } from "../../harness/tools.js";

const ROUNDS = 15;

async function timed(args, expected) {
  const start = performance.now();
  const printed = await runTool(process.execPath, args);
  if (printed.trim() !== expected) throw new Error(`It printed "${printed}", not "${expected}".`);
  return performance.now() - start;
}

async function measure() {
  const driver = await compileRddc(join(import.meta.dirname, "rddc.ts"));
  const [job, empty] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    job.push(await timed([driver], "[2,4,6]"));
    empty.push(await timed(["-e", 'new (require("node:worker_threads").Worker)("", { eval: true })'], ""));
  }
  return [
    { name: "ms for the job", value: median(job) },
    { name: "job / empty worker", value: median(job) / median(empty), limit: 4 },
  ];
}

export default { group: "scheduler", measure };
