// A job of eight empty tasks on a warm pool, from building its lineage to its result: 500 of them, after 100 more.
import { median } from "../../harness/report.js";
import { runAlone } from "../../harness/single-run.js";

async function measure() {
  return [{ name: "ms for a job", value: median(await runAlone(import.meta.dirname)), limit: 5 }];
}

export default { group: "scheduler", measure };
