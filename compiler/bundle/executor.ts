// Bundles the executor by itself: for another bundler's output, and for a job that runs from its sources on a cluster.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { EXECUTOR_ENTRY, EXECUTOR_SOURCES } from "../../runtime/plan/layout.js";
import { CacheEntry, type Files } from "../cache/cache.js";
import type { CompiledModule } from "../pipeline.js";
import type { Placement } from "./module-scope.js";
import { linkSelfContained } from "./self-contained.js";
import { executorUnits } from "./units.js";

export async function buildExecutor(
  modules: readonly CompiledModule[],
  output?: { readonly folder: string; placementOf(module: CompiledModule): Placement },
): Promise<Files> {
  const units = executorUnits(modules, output?.placementOf);
  return (await linkSelfContained({ units, entries: [EXECUTOR_ENTRY], folder: output?.folder })).files;
}

export function executorSources(modules: readonly CompiledModule[]): Files {
  return { [EXECUTOR_SOURCES]: JSON.stringify(modules.map((module) => ({ ...module, driver: undefined }))) };
}

/** Called by the runtime. `folders` are builds in the cache, which never change. Gives the bundle's folder. */
export async function bundleExecutorSources(folders: readonly string[]): Promise<string> {
  const entry = new CacheEntry<null>({ executorOf: folders.toSorted() });
  const cached = entry.read();
  if (cached) return cached.folder;
  const modules = folders.flatMap(
    (folder) => JSON.parse(readFileSync(join(folder, EXECUTOR_SOURCES), "utf8")) as CompiledModule[],
  );
  return entry.write({}, await buildExecutor(modules), null).folder;
}
