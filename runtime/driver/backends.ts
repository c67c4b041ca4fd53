import { RddcError } from "../errors.js";
import type { Backend, BackendOptions } from "../plan/backend.js";
import type { Origin } from "../plan/stage.js";
import { createThreadBackend } from "../threads/backend.js";

/** A promise, so that a backend which few jobs need can be imported here when it is first asked for. */
export function openBackend(options: BackendOptions, threads: number | undefined): Promise<Backend> {
  if (threads !== undefined) return Promise.resolve(createThreadBackend(options, threads));
  const message = `There is no backend for the master "${options.master}". Use "local[*]" or "local[N]".`;
  return Promise.reject(new RddcError("unsupported-master", message));
}

export function needsSpark({ method, site }: Origin, master: string): RddcError {
  return new RddcError(
    "needs-spark",
    `${method} at ${site} needs a Spark master, but the master is "${master}". Run with --master spark://host:7077.`,
  );
}
