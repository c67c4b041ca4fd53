import type { Context } from "rddc";

const stop = new Set(["owl"]);
const lengths = new Map([["red fox", [3, 3]]]);

export default (sc: Context) =>
  sc
    .parallelize(["red fox", "Blue Whale", "owl"], 2)
    .filter((word) => !stop.has(word))
    .map((word) => lengths.get(word));
