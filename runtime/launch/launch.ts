// What generated code calls before the user's code runs.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { callingFile } from "../closure/stack.js";
import { RddcError } from "../errors.js";
import { EXECUTOR_ENTRY } from "../plan/layout.js";
import { setOptimize } from "../plan/settings.js";
import { setWorkerEntry } from "../threads/spawn.js";
import { addExecutorSources, hasExecutorFolder, setExecutorFolder } from "./executor-bundle.js";
import { reportUncaughtErrors } from "./uncaught.js";

/** For the output of `rddc run` and `rddc compile`, whose driver entry is at `url`. */
export function launch(url: string, settings: { optimize: boolean; selfContained: boolean }): void {
  const folder = dirname(fileURLToPath(url));
  takeOverProcess();
  setOptimize(settings.optimize);
  setWorkerEntry(pathToFileURL(join(folder, EXECUTOR_ENTRY)));
  if (settings.selfContained) setExecutorFolder(folder);
  else addExecutorSources(folder);
}

/** For a module that was compiled by itself into `folder`. */
export function launchModule(folder: string, optimize: boolean): void {
  setOptimize(optimize);
  addExecutorSources(folder);
}

/**
 * For each module in a bundler's output, at whose top lies the executor's folder. Bundlers and formats disagree on
 * how code learns where it is, so this asks the stack.
 */
export function launchBundled(folderName: string, optimize: boolean): void {
  if (hasExecutorFolder()) return;
  const folder = findUpwards(folderName, callingFile(launchBundled));
  setOptimize(optimize);
  setWorkerEntry(pathToFileURL(join(folder, EXECUTOR_ENTRY)));
  setExecutorFolder(folder);
}

/** Comes before the job's modules are loaded, since Node notes a source map as it loads the module. */
export function takeOverProcess(): void {
  process.setSourceMapsEnabled(true);
  reportUncaughtErrors();
}

/** Makes a compiled module see itself at `location`, which may be relative to where it really is. */
export function relocate(meta: ImportMeta, location: string): void {
  const url = new URL(location, meta.url).href;
  const filename = fileURLToPath(url);
  Object.assign(meta, { url, filename, dirname: dirname(filename) });
}

function findUpwards(folderName: string, bundle: string): string {
  for (let path = bundle; path !== dirname(path); path = dirname(path)) {
    const folder = join(dirname(path), folderName);
    if (existsSync(join(folder, EXECUTOR_ENTRY))) return folder;
  }
  throw new RddcError(
    "executor-not-found",
    `Cannot find the folder ${folderName} beside ${bundle}. The bundler wrote it with the bundle: copy them together.`,
  );
}
