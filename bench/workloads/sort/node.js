import { appendFileSync } from "node:fs";
import { benchmark, eachLine } from "../../peers/node.js";

await benchmark(async (records, output) => {
  const rows = [];
  await eachLine(records, (line) => rows.push({ id: Number(line.split(",")[0]), line }));
  rows.sort((a, b) => a.id - b.id);
  for (let from = 0; from < rows.length; from += 10_000) {
    const chunk = rows.slice(from, from + 10_000).map((row) => `${row.line}\n`);
    appendFileSync(output, chunk.join(""));
  }
});
