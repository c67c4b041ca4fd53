// How a worker thread is started.
import { getHeapStatistics } from "node:v8";
import { SHARE_ENV, Worker } from "node:worker_threads";
import { besideRuntime } from "../closure/stack.js";

const MB = 1024 * 1024;
/** The driver's flags that decide what an import means, which warnings show, and profiling. Loaders are not among them. */
const INHERITED_FLAG =
  /^--(conditions=|preserve-symlinks$|no-warnings$|no-deprecation$|disable-warning=|cpu-prof($|-dir=|-interval=))/;

let bundledEntry: URL | undefined;

/** A compiled job names its executor bundle, before it makes a context. */
export function setWorkerEntry(url: URL | string): void {
  bundledEntry = new URL(url);
}

export function spawnWorker<Settings extends { readonly taskBytes: number }>(settings: Settings): Worker {
  const taskMb = settings.taskBytes / MB;
  return new Worker(bundledEntry ?? besideRuntime("worker.js"), {
    workerData: settings,
    argv: process.argv.slice(2),
    execArgv: process.execArgv.filter((flag) => INHERITED_FLAG.test(flag)),
    env: SHARE_ENV,
    // Logs come as messages, so Node need not pipe these.
    stdout: true,
    stderr: true,
    resourceLimits: {
      // A pipeline nests a few frames for each operator, and lineage may be 10,000 deep.
      stackSizeMb: 64,
      // Rows die young. More room for them means fewer collections, but counts against a small budget.
      maxYoungGenerationSizeMb: Math.min(Math.max(taskMb / 2, 48), 192),
      maxOldGenerationSizeMb: Math.max(getHeapStatistics().heap_size_limit / MB, 3 * taskMb),
    },
  });
}
