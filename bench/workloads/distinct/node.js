import { benchmark, eachLine } from "../../peers/node.js";

await benchmark(async (visitors) => {
  const seen = new Set();
  await eachLine(visitors, (line) => seen.add(line));
  return [[seen.size]];
});
