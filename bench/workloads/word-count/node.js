import { benchmark, eachLine } from "../../peers/node.js";

await benchmark(async (dictionary) => {
  const counts = new Map();
  await eachLine(dictionary, (line) => {
    for (const word of line.split(" ")) if (word !== "") counts.set(word, (counts.get(word) ?? 0) + 1);
  });
  return [...counts].sort((a, b) => b[1] - a[1]).slice(0, 10);
});
