// A Node program's side of the protocol in harness/peer-process.js.
import { createInterface } from "node:readline";

/**
 * Runs `workload` for each line of paths on stdin, and answers with its rows.
 * With paths on the command line it runs once instead, which suits a profiler.
 * @param {(...paths: string[]) => Promise<unknown>} workload
 */
export async function serve(workload) {
  if (process.argv.length > 2) {
    const start = performance.now();
    console.log(JSON.stringify(await workload(...process.argv.slice(2))));
    console.error(`${Math.round(performance.now() - start)} ms`);
    return;
  }
  for await (const line of createInterface({ input: process.stdin })) {
    console.log(`rows ${JSON.stringify((await workload(...line.split("\t"))) ?? [])}`);
  }
}
