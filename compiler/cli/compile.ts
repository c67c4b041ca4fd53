import { existsSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { RddcError } from "../../runtime/errors.js";
import { buildJob, type JobRequest } from "../bundle/job.js";
import { DRIVER_ENTRY } from "../../runtime/plan/layout.js";
import { writeWhole } from "../cache/cache.js";
import { Inputs } from "../cache/inputs.js";
import { UserProject } from "../project/project.js";
import { sourceFile } from "./job-file.js";
import { printDiagnostics, printError } from "./output.js";
import type { BuildFlags } from "./run.js";

export interface CompileFlags extends BuildFlags {
  readonly out: string;
  readonly watch?: boolean;
}

/** Lists what was written, so that the next compilation can remove what it no longer needs, and nothing else. */
const FILE_LIST = "rddc-files.txt";
const WATCH_INTERVAL_MS = 200;

export async function compileCommand(path: string, { out, watch, typecheck, optimize }: CompileFlags): Promise<void> {
  const request = { job: sourceFile(path), typecheck, optimize, folder: realFolder(resolve(out)) };
  if (!watch) return compileOnce(new UserProject(request.job), request, out);
  for (;;) {
    const project = new UserProject(request.job);
    project.inputs.note(request.job);
    if (project.inputs.isFile(request.job)) await compileOnce(project, request, out).catch(printOrRethrow);
    const inputs = project.fingerprints();
    process.stderr.write("Watching for changes.\n");
    // Polling what the cache would check also sees a file that appears, or that an editor replaces.
    while (new Inputs().matches(inputs)) await sleep(WATCH_INTERVAL_MS);
  }
}

async function compileOnce(project: UserProject, request: Required<JobRequest>, shownFolder: string): Promise<void> {
  const { diagnostics, files, native } = await buildJob(project, request);
  await printDiagnostics(diagnostics);
  process.exitCode = files ? 0 : 1;
  if (!files) return;
  writeOutput(request.folder, files, project);
  process.stderr.write(`Wrote ${join(shownFolder, DRIVER_ENTRY)}.\n`);
  if (native.length > 0) process.stderr.write(`Install these native addons where it runs: ${native.join(", ")}.\n`);
}

function writeOutput(folder: string, files: Readonly<Record<string, string>>, project: UserProject): void {
  const names = Object.keys(files);
  const sources = project.inputs.fingerprints;
  const source = names.map((name) => join(folder, name)).find((file) => file in sources && existsSync(file));
  if (source) {
    throw new RddcError("output-unwritable", `The output would overwrite ${source}, a source file. Choose another -o.`);
  }
  try {
    const list = join(folder, FILE_LIST);
    const earlier = existsSync(list) ? readFileSync(list, "utf8").split("\n") : [];
    for (const name of names) writeWhole(join(folder, name), files[name]);
    writeWhole(list, `${names.join("\n")}\n`);
    const stale = earlier.filter((name) => !names.includes(name)).map((name) => resolve(folder, name));
    for (const file of stale) if (file.startsWith(folder + sep)) rmSync(file, { force: true });
  } catch (error) {
    const reason = (error as Error).message;
    throw new RddcError("output-unwritable", `Cannot write to ${folder} (${reason}). Give -o a writable folder.`);
  }
}

/** Node runs a module from its real path, so that is what source maps must be relative to. */
function realFolder(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realFolder(dirname(path)), basename(path));
}

function printOrRethrow(error: unknown): void {
  if (!(error instanceof RddcError)) throw error;
  printError(error);
}
