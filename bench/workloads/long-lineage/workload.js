// 10,000 chained maps, 10,000 chained unions, and a shuffle from 10,000 partitions to 10,000, beside a tenth of each.
import { runAlone } from "../../harness/single-run.js";

/** Linear time gives 10, and quadratic 100. */
const MAX_TENFOLD_TIME = 15;

async function measure(_, { scale }) {
  const size = 10 * Math.ceil(1000 * scale);
  const times = await runAlone(import.meta.dirname, { BENCH_SIZE: String(size) });
  return times.flatMap(({ shape, tenth, full }) => [
    { name: `seconds for ${size} ${shape}`, value: full },
    { name: `time for 10× the ${shape}`, value: full / tenth, limit: MAX_TENFOLD_TIME },
  ]);
}

export default { group: "scheduler", measure };
