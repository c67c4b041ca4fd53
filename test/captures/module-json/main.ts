import type { Context } from "rddc";
import rates from "./rates.json" with { type: "json" };

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map((n) => n * rates.factor + rates.names[n % 2]);
