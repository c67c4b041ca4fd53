import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const LEAST_BYTES = 64 * 1024 * 1024;
/** Even a job that stores nothing leaves lineage on the driver, and snapshots on the workers. */
const BYTES_CHARGED_FOR_A_JOB = 512 * 1024;

function exposeCollector(): () => void {
  if (globalThis.gc !== undefined) return globalThis.gc;
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("globalThis.gc ?? (() => {})") as () => void;
  setFlagsFromString("--no-expose-gc");
  return collect;
}

/**
 * A stage's output is released when the driver's garbage collector finds that no RDD needs it. But V8 does not see
 * those bytes, and a driver that only runs jobs makes too little garbage to be collected, so it has to be prompted.
 */
export class Collector {
  private collect: (() => void) | undefined;
  private bytesAtLastCollection = 0;
  private jobsSinceCollection = 0;

  /** Called for each job. Waiting until more is stored than the heap holds keeps the cost in proportion. */
  consider(bytesEverStored: number): void {
    const fresh = bytesEverStored - this.bytesAtLastCollection + ++this.jobsSinceCollection * BYTES_CHARGED_FOR_A_JOB;
    if (fresh < LEAST_BYTES || fresh < 2 * getHeapStatistics().used_heap_size) return;
    this.bytesAtLastCollection = bytesEverStored;
    this.jobsSinceCollection = 0;
    (this.collect ??= exposeCollector())();
  }
}
