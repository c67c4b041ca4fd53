// Logistic regression over a cached text file: the first iteration reads and parses it, and the others need not.
import { median } from "../../harness/report.js";
import { runAlone } from "../../harness/single-run.js";

async function measure([input], { rounds }) {
  const runs = [];
  for (let round = 0; round < rounds; round++) runs.push(await runAlone(import.meta.dirname, { BENCH_INPUT: input }));
  const first = median(runs.map((times) => times[0]));
  const later = median(runs.flatMap((times) => times.slice(1)));
  return [
    { name: "ms for the first iteration", value: first },
    { name: "later / first", value: later / first, limit: 1 / 10 },
  ];
}

export default { group: "scheduler", inputs: ["points.csv"], measure };
