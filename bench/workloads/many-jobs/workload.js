// 5,000 jobs in one context. Each caches, shuffles and broadcasts, and frees nothing by hand.
import { runAlone } from "../../harness/single-run.js";

async function measure(_, { scale }) {
  const samples = await runAlone(import.meta.dirname, { BENCH_JOBS: String(Math.max(100, 5000 * scale)) });
  // Both rise and fall with the driver's garbage collections, so peaks are compared.
  const peak = (kind, from, to) =>
    Math.max(...samples.slice(from * samples.length, to * samples.length).map((sample) => sample[kind]));
  return ["memory", "disk"].flatMap((kind) => [
    { name: `peak MB of ${kind}`, value: peak(kind, 0, 1) / 2 ** 20 },
    { name: `${kind}, second half / first`, value: peak(kind, 0.5, 1) / peak(kind, 0, 0.5), limit: 1.25 },
  ]);
}

export default { group: "scheduler", measure };
