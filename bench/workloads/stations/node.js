import { benchmark, eachLine } from "../../peers/node.js";

await benchmark(async (measurements) => {
  const stations = new Map();
  await eachLine(measurements, (line) => {
    const [station, text] = line.split(";");
    const value = Number(text);
    let summary = stations.get(station);
    if (!summary) stations.set(station, (summary = { min: value, max: value, sum: 0, count: 0 }));
    summary.min = Math.min(summary.min, value);
    summary.max = Math.max(summary.max, value);
    summary.sum += value;
    summary.count++;
  });
  return [...stations].map(([station, { min, max, sum, count }]) => [station, min, sum / count, max]);
});
