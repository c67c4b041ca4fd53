// A workload is a folder in workloads/ with a workload.js. bench/README.md describes what goes in it.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { BENCH } from "./places.js";

/** The most that rddc's time may be, over each peer's. */
const TARGETS = {
  text: { duckdb: 1, node: 1 / 5, java: 1 / 3, pyspark: 1 / 10 },
  shuffle: { duckdb: 2, node: 1 / 3, java: 1 / 3, pyspark: 1 / 10 },
  iterative: { node: 2 / 3, java: 1 / 2, pyspark: 1 / 10 },
  json: { duckdb: 2, node: 2 / 3, pyspark: 1 / 3 },
};

/** The same, when all of them run on Spark's executors. */
const CLUSTER_TARGETS = { text: { java: 1, pyspark: 1 / 3 }, shuffle: { pyspark: 1 / 2 } };

/** `choices` are names of workloads or of groups. With none, all that are not marked `onRequest`. */
export async function loadWorkloads(choices, { cluster } = {}) {
  const workloads = [];
  for (const name of readdirSync(join(BENCH, "workloads"))) {
    const folder = join(BENCH, "workloads", name);
    if (!existsSync(join(folder, "workload.js"))) continue;
    const { default: workload } = await import(pathToFileURL(join(folder, "workload.js")));
    workloads.push({
      name,
      folder,
      inputs: [],
      targets: (cluster ? CLUSTER_TARGETS : TARGETS)[workload.group] ?? {},
      ...workload,
    });
  }
  const groups = [...new Set([...Object.keys(TARGETS), ...workloads.map(({ group }) => group)])];
  workloads.sort((a, b) => groups.indexOf(a.group) - groups.indexOf(b.group));
  if (choices.length === 0) return workloads.filter((workload) => !workload.onRequest);

  const known = [...groups, ...workloads.map(({ name }) => name)];
  const unknown = choices.find((choice) => !known.includes(choice));
  if (unknown) throw new Error(`There is no workload or group "${unknown}". Choose from: ${known.join(", ")}.`);
  return workloads.filter(({ name, group }) => choices.includes(name) || choices.includes(group));
}
