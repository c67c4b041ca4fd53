// The process in which `rddc run` compiles a job into the cache.
import { RddcError } from "../../runtime/errors.js";
import { buildJob, type JobRequest } from "../bundle/job.js";
import { CacheEntry } from "../cache/cache.js";
import type { Diagnostic } from "../diagnostics/types.js";
import { UserProject } from "../project/project.js";

export type BuildReply =
  | { readonly folder?: string; readonly details: readonly Diagnostic[] }
  | { readonly code: string; readonly message: string };

async function build(request: JobRequest): Promise<BuildReply> {
  try {
    const project = new UserProject(request.job);
    const { diagnostics, files } = await buildJob(project, request);
    if (!files) return { details: diagnostics };
    return new CacheEntry<readonly Diagnostic[]>(request).write(project.fingerprints(), files, diagnostics);
  } catch (error) {
    if (error instanceof RddcError) return { code: error.code, message: error.message };
    throw error;
  }
}

process.send!(await build(JSON.parse(process.argv[2]) as JobRequest), () => process.exit());
