// Stages and code, in the form in which the bridge takes them.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { allSnapshots } from "../closure/store.js";
import type { ExecutorBundle } from "../launch/executor-bundle.js";
import type { Stage } from "../plan/backend.js";
import { leavesOf, partitionKey } from "../plan/leaves.js";
import type { Origin } from "../plan/stage.js";
import { jsonBytes, type Frame } from "./frames.js";
import type { StageDefinition, TaskInput } from "./protocol.js";
import { zip } from "./zip.js";

export function stageName(id: number): string {
  return `stage ${id}`;
}

export function inputName(id: number): string {
  return `input ${id}`;
}

export function siteOf({ method, site, rddName }: Origin): string {
  return `${rddName === undefined ? "" : `${rddName}: `}${method} at ${site}`;
}

export function defineStage(stage: Stage, partitions: readonly number[]): Frame<StageDefinition> {
  const { plan } = stage;
  const { id, output, origin } = plan;
  const blobs = [jsonBytes(plan)];
  const tasks = partitions.map((partition) => {
    const splits: Record<string, unknown> = {};
    const inputs: TaskInput[] = [];
    const literals: Uint8Array[][] = [];
    for (const source of leavesOf(plan, partition)) {
      const { operation } = source;
      const leaf = partitionKey(source);
      if (operation.kind === "read" || operation.kind === "range") splits[leaf] = stage.split(source);
      else if (operation.kind === "literal") {
        const blocks = stage.split(source) as Uint8Array[];
        literals.push(blocks);
        inputs.push({ leaf, blocks: blocks.length });
      } else {
        const name = operation.kind === "hadoop" ? inputName(operation.source) : stageName(operation.stage);
        inputs.push({ leaf, source: name, partition: source.partition });
      }
    }
    for (const blob of [jsonBytes(splits), ...literals.flat()]) blobs.push(blob);
    return { partition, inputs };
  });
  const names = new Set([...plan.operators, plan].flatMap(({ origin }) => origin.rddName ?? []));
  const header = {
    stage: id,
    name: stageName(id),
    label: [...names].join(", ") || origin.method,
    site: siteOf(origin),
    level: output.kind === "store" ? output.level : undefined,
    buckets: output.kind === "shuffle" ? output.routing.numPartitions : undefined,
    snapshots: allSnapshots(stage.snapshots).map((snapshot) => snapshot.id),
    tasks,
  };
  return { header, blobs };
}

/** Named after its content, since Spark ignores a name that it has seen. */
export function archiveOf({ folder, files }: ExecutorBundle): { name: string; bytes: Uint8Array } {
  const bytes = zip(new Map(files.map((name) => [name, portable(join(folder, name))])));
  return { name: `rddc-${createHash("sha256").update(bytes).digest("hex").slice(0, 16)}.zip`, bytes };
}

/** A stack from an executor should name the sources as they lie on the driver. */
function portable(file: string): Uint8Array {
  if (!file.endsWith(".map")) return readFileSync(file);
  const map = JSON.parse(readFileSync(file, "utf8")) as { sources: string[] };
  return jsonBytes({ ...map, sources: map.sources.map((source) => resolve(dirname(file), source)) });
}
