import type { Context } from "rddc";

const since = new Date(86_400_000);
const pattern = /(?<first>\w)\w*/u;
const site = new URL("https://example.com/a?b=1");
const weights = Float64Array.of(0.5, 1.5);

export default (sc: Context) =>
  sc
    .parallelize(["red fox", "Blue Whale", "owl"], 2)
    .map((word) => [since.getTime(), pattern.exec(word)?.groups?.first, site.searchParams.get("b"), weights[1]]);
