import { benchmark, eachLine } from "../../peers/node.js";

await benchmark(async (lineitem) => {
  let revenue = 0;
  await eachLine(lineitem, (line) => {
    const f = line.split("|");
    if (f[10] < "1994-01-01" || f[10] >= "1995-01-01") return;
    const discount = Number(f[6]);
    if (discount >= 0.05 && discount <= 0.07 && Number(f[4]) < 24) revenue += Number(f[5]) * discount;
  });
  return [[revenue]];
});
