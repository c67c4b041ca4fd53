import { benchmark } from "../../peers/rddc.js";

await benchmark(async (sc, lineitem) => {
  const revenue = await sc
    .textFile(lineitem)
    .map((line) => line.split("|"))
    .filter((f) => f[10] >= "1994-01-01" && f[10] < "1995-01-01")
    .filter((f) => Number(f[6]) >= 0.05 && Number(f[6]) <= 0.07 && Number(f[4]) < 24)
    .map((f) => Number(f[5]) * Number(f[6]))
    .sum();
  return [[revenue]];
});
