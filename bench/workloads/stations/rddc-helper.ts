import { benchmark } from "../../peers/rddc.js";

function parse(line: string): { station: string; value: number } {
  const semicolon = line.indexOf(";");
  return { station: line.slice(0, semicolon), value: parseFloat(line.slice(semicolon + 1)) };
}

await benchmark((sc, measurements) =>
  sc
    .textFile(measurements)
    .map(parse)
    .map(({ station, value }) => [station, { min: value, max: value, sum: value, count: 1 }])
    .reduceByKey((a, b) => ({
      min: Math.min(a.min, b.min),
      max: Math.max(a.max, b.max),
      sum: a.sum + b.sum,
      count: a.count + b.count,
    }))
    .map(([station, { min, max, sum, count }]) => [station, min, sum / count, max])
    .collect(),
);
