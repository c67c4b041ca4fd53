import { writeFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { Command, InvalidArgumentError } from "commander";
import { PEERS } from "./harness/contestants.js";
import { measure, prepare } from "./harness/measure.js";
import { checksOf, describeMethod, describeResult, describeSummary } from "./harness/report.js";
import { loadWorkloads } from "./harness/workloads.js";

function positive(text) {
  if (!(Number(text) > 0)) throw new InvalidArgumentError("It must be a number above 0.");
  return Number(text);
}

function peerList(text) {
  const peers = text.split(",");
  if (!peers.every((peer) => PEERS.includes(peer))) throw new InvalidArgumentError(`Choose from ${PEERS.join()}.`);
  return peers;
}

async function main(choices, options) {
  const prepared = new Map();
  for (const workload of await loadWorkloads(choices, options))
    prepared.set(workload, await prepare(workload, options));
  if (options.setupOnly) return;

  const machine = { cpu: cpus()[0]?.model, cores: cpus().length, memoryBytes: totalmem(), node: process.version };
  const method = describeMethod(options);
  console.log(`${machine.cpu}, ${machine.cores} cores, Node ${machine.node}\n${method}\n`);
  const results = [];
  for (const [workload, setup] of prepared) {
    const timings = workload.measure ? [] : await measure(workload, setup, options);
    const checks = (await workload.measure?.(setup.inputs, options)) ?? checksOf(workload, timings);
    results.push({ workload: workload.name, group: workload.group, timings, checks });
    console.log(`${describeResult(results.at(-1))}\n`);
    // After each workload, so that an interrupted run keeps what it has measured.
    if (options.json) writeFileSync(options.json, `${JSON.stringify({ machine, method, results }, null, 2)}\n`);
  }
  console.log(describeSummary(results));
  const failed = results.filter(({ timings }) => timings.some(({ failure }) => failure));
  if (failed.length > 0) throw new Error(`Failed or disagreed: ${failed.map(({ workload }) => workload).join(", ")}.`);
}

await new Command("npm run bench --")
  .description(
    "Times rddc beside its peers, checks that their results agree, and compares the ratios with the targets.",
  )
  .argument("[workloads...]", "names of workloads or groups (default: all)")
  .option("--peers <list>", "who runs, separated by commas", peerList, PEERS)
  .option("--rounds <count>", "runs of each program", positive, 3)
  .option("--patience <seconds>", "a slow peer that has had this long takes no further round", positive, 5)
  .option("--scale <factor>", "the size of the data", positive, 1)
  .option("--cluster", "run rddc, Java and PySpark on Spark executors, with the targets for a cluster")
  .option("--json <file>", "also write the results there")
  .option("--setup-only", "fetch, generate and compile, but measure nothing")
  .action(main)
  .parseAsync()
  .catch((error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
