import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const LEAST_BYTES = 64 * 1024 * 1024;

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

  /** Collects once more has been stored than the heap holds, which keeps the cost in proportion to the jobs' own. */
  consider(bytesEverStored: number): void {
    const fresh = bytesEverStored - this.bytesAtLastCollection;
    if (fresh < LEAST_BYTES || fresh < 2 * getHeapStatistics().used_heap_size) return;
    this.bytesAtLastCollection = bytesEverStored;
    (this.collect ??= exposeCollector())();
  }
}
