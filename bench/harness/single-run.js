// For workloads that measure by themselves.
import { join } from "node:path";
import { compileRddc, THREADS } from "./contestants.js";
import { runTool } from "./tools.js";

/** Runs a folder's rddc.ts in a new process, and gives the JSON that it prints. */
export async function runAlone(folder, env = {}) {
  const driver = await compileRddc(join(folder, "rddc.ts"));
  const options = { env: { ...process.env, RDDC_MASTER: `local[${THREADS}]`, ...env } };
  return JSON.parse(await runTool(process.execPath, [driver], options));
}
