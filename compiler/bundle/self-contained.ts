// Output that needs no node_modules. The runtime is most of it and the same for every job, so it is bundled only once.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { EXECUTOR_ENTRY, EXECUTOR_FILES } from "../../runtime/plan/layout.js";
import { CacheEntry, type Files } from "../cache/cache.js";
import { LIBRARY_FOLDER, link, type Link } from "./link.js";
import { copiedPackages } from "./packages.js";
import { generatedUnit } from "./units.js";

export interface SelfContained {
  readonly files: Files;
  /** The native addons that it still needs. */
  readonly native: readonly string[];
}

const RUNTIME_ENTRIES = new Map([
  ["rddc", "rddc.mjs"],
  ["rddc/internal", "rddc-internal.mjs"],
  ["rddc/internal/worker", "rddc-worker.mjs"],
]);

export async function linkSelfContained(request: Omit<Link, "packages">): Promise<SelfContained> {
  const native = new Set<string>();
  const runtime = await bundledRuntime();
  const linked = await link({ ...request, packages: copiedPackages(native), libraryFiles: RUNTIME_ENTRIES });
  const executorFiles = JSON.stringify([...linked.neededBy(EXECUTOR_ENTRY), ...Object.keys(runtime)]);
  return { files: { ...runtime, ...linked.files, [EXECUTOR_FILES]: executorFiles }, native: [...native] };
}

async function bundledRuntime(): Promise<Files> {
  const entry = new CacheEntry<readonly string[]>("runtime");
  const cached = entry.read();
  if (cached) {
    return Object.fromEntries(cached.details.map((name) => [name, readFileSync(join(cached.folder, name), "utf8")]));
  }
  const units = [...RUNTIME_ENTRIES].map(([specifier, name]) =>
    generatedUnit(`${LIBRARY_FOLDER}/${name}`, [`export * from "${specifier}";`]),
  );
  const entries = units.map(({ fileName }) => fileName);
  const { files } = await link({ units, entries, packages: copiedPackages(new Set()) });
  entry.write({}, files, Object.keys(files));
  return files;
}
