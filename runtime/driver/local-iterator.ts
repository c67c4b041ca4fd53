import type { Spool } from "../plan/backend.js";
import type { Call } from "../plan/call.js";
import type { Lineage } from "../plan/lineage.js";
import type { Engine } from "./engine.js";
import { decodeResults } from "./results.js";

/**
 * Runs a job for each partition when it is reached. A large partition waits on disk rather than in a paused task, whose
 * worker the loop's own actions might need.
 */
export async function* iterateLocally<T>(engine: Engine, call: Call, lineage: Lineage): AsyncIterableIterator<T> {
  const [first, stage] = await engine.start(
    call,
    async (run) => [run, await run.prepare(await run.resolve(lineage))] as const,
  );
  for (let partition = 0; partition < stage.plan.numPartitions; partition++) {
    let rest: Spool | undefined;
    const onSpool = (_: number, spool: Spool): void => void (rest = spool);
    const options = { partitions: [partition], transient: true, onSpool };
    try {
      const [blocks] = await engine.start(call, (run) => run.run(stage, options), first);
      blocks.reverse();
      for (let block = blocks.pop(); block; block = blocks.pop()) yield* decodeResults<T>([block], call);
      for (const block of rest?.blocks() ?? []) yield* decodeResults<T>([block], call);
    } catch (error) {
      // Stopping the context removes the spool, which is then not to blame.
      if (rest) engine.checkRunning(call);
      throw error;
    } finally {
      rest?.delete();
    }
  }
}
