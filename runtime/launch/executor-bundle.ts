// A copy of the executor that needs nothing else, for a backend that ships it to other machines.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { besideRuntime } from "../closure/stack.js";
import { EXECUTOR_ENTRY, EXECUTOR_FILES } from "../plan/layout.js";

export interface ExecutorBundle {
  readonly folder: string;
  /** What a worker starts from. It imports "rddc/internal/worker". */
  readonly entry: string;
  /** All that must be shipped, as paths from `folder`. */
  readonly files: readonly string[];
}

interface Bundler {
  bundleExecutorSources(folders: readonly string[]): Promise<string>;
}

let selfContained: string | undefined;
const sourceFolders = new Set<string>();
let bundled: Promise<string> | undefined;

export function setExecutorFolder(folder: string): void {
  selfContained = folder;
}

export function hasExecutorFolder(): boolean {
  return selfContained !== undefined;
}

export function addExecutorSources(folder: string): void {
  if (!sourceFolders.has(folder)) bundled = undefined;
  sourceFolders.add(folder);
}

/**
 * A job that runs from its sources is bundled at the first call. Ask again for each job: where modules are compiled
 * one by one, a module that has been loaded since gives a new folder.
 */
export async function executorBundle(): Promise<ExecutorBundle> {
  const folder = selfContained ?? (await (bundled ??= bundleSources([...sourceFolders])));
  const files = JSON.parse(readFileSync(join(folder, EXECUTOR_FILES), "utf8")) as string[];
  return { folder, entry: EXECUTOR_ENTRY, files };
}

async function bundleSources(folders: readonly string[]): Promise<string> {
  const url = besideRuntime("executor-bundler.js").href;
  const bundler = (await import(/* webpackIgnore: true */ /* @vite-ignore */ url)) as Bundler;
  return bundler.bundleExecutorSources(folders);
}
