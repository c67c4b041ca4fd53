import { median } from "../harness/report.js";
import { runAlone } from "../harness/single-run.js";

const MB = 2 ** 20;

/** A job over data ten times a budget of 256 MB (times the scale), beside the same job with ample memory. */
export function budgetWorkload(folder) {
  async function measure(_, { scale, rounds }) {
    const budget = Math.round(256 * MB * scale);
    const runWith = (memory) => runAlone(folder, { RDDC_MEMORY: String(memory), BENCH_BYTES: String(10 * budget) });
    const [tight, ample] = [[], []];
    for (let round = 0; round < rounds; round++) {
      tight.push(await runWith(budget));
      ample.push(await runWith(48 * budget));
    }
    const seconds = (runs) => median(runs.map((run) => run.milliseconds)) / 1000;
    return [
      { name: "seconds within the budget", value: seconds(tight) },
      { name: "seconds with ample memory", value: seconds(ample) },
      { name: "budget / ample", value: seconds(tight) / seconds(ample), limit: 3 },
      { name: "peak MB", value: Math.max(...tight.map((run) => run.peakBytes)) / MB, limit: (2 * budget) / MB + 300 },
    ];
  }
  return { group: "budget", onRequest: true, measure };
}
