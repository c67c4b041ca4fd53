import { Context } from "rddc";
import { serve } from "./serve.js";

/** The harness sets the master and the memory through the environment. */
export async function benchmark(workload: (sc: Context, ...paths: string[]) => Promise<unknown>): Promise<void> {
  const sc = new Context();
  await serve((...paths) => workload(sc, ...paths));
  await sc.stop();
}
