import type { Call } from "../plan/call.js";
import type { Lineage } from "../plan/lineage.js";
import type { Engine } from "./engine.js";
import { decodeResults } from "./results.js";

/** Runs a job for each partition when it is reached. The driver holds that partition encoded, and one block decoded. */
export async function* iterateLocally<T>(engine: Engine, call: Call, lineage: Lineage): AsyncIterableIterator<T> {
  const stage = await engine.start(call, async (run) => run.prepare(await run.resolve(lineage)));
  for (let partition = 0; partition < stage.plan.numPartitions; partition++) {
    const [blocks] = await engine.start(call, (run) => run.run(stage, { partitions: [partition], transient: true }));
    blocks.reverse();
    for (let block = blocks.pop(); block; block = blocks.pop()) yield* decodeResults<T>([block], call);
  }
}
