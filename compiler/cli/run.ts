import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { RddcError } from "../../runtime/errors.js";
import type { JobRequest } from "../bundle/job.js";
import { DRIVER_ENTRY } from "../../runtime/plan/layout.js";
import { CacheEntry } from "../cache/cache.js";
import type { Diagnostic } from "../diagnostics/types.js";
import { DIST_FOLDER } from "../install.js";
import type { BuildReply } from "./build-process.js";
import { sourceFile } from "./job-file.js";
import { printDiagnostics } from "./output.js";

export interface BuildFlags {
  readonly typecheck: boolean;
  readonly optimize: boolean;
}

/** Makes this process the job's, so that its exit code and signals need no passing on. Gives the module to import. */
export async function prepareRun(
  path: string,
  args: readonly string[],
  flags: BuildFlags,
): Promise<string | undefined> {
  const request: JobRequest = { job: sourceFile(path), typecheck: flags.typecheck, optimize: flags.optimize };
  const { folder, details } = new CacheEntry<readonly Diagnostic[]>(request).read() ?? (await build(request));
  await printDiagnostics(details);
  if (folder === undefined) {
    process.exitCode = 1;
    return undefined;
  }
  process.argv = [process.argv[0], request.job, ...args];
  return pathToFileURL(join(folder, DRIVER_ENTRY)).href;
}

/** In a process of its own, which takes the compiler's few hundred megabytes with it when it ends. */
async function build(request: JobRequest): Promise<{ folder?: string; details: readonly Diagnostic[] }> {
  const { fork } = await import("node:child_process");
  const child = fork(join(DIST_FOLDER, "build-process.js"), [JSON.stringify(request)], {
    execArgv: [],
    stdio: ["ignore", "inherit", "inherit", "ipc"],
  });
  const reply = await new Promise<BuildReply | undefined>((resolve, reject) => {
    child
      .once("message", resolve)
      .once("error", reject)
      .once("close", () => resolve(undefined));
  });
  if (reply === undefined) {
    const how = child.signalCode ?? `exit code ${child.exitCode}`;
    throw new RddcError("compiler-failed", `The compiler stopped (${how}) on ${request.job}. Please report this.`);
  }
  if ("code" in reply) throw new RddcError(reply.code, reply.message);
  return reply;
}
