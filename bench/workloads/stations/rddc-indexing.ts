import { benchmark } from "../../peers/rddc.js";

await benchmark((sc, measurements) =>
  sc
    .textFile(measurements)
    .map((line) => {
      const fields = line.split(";");
      const value = Number(fields[1]);
      return [fields[0], [value, value, value, 1]];
    })
    .reduceByKey((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1]), a[2] + b[2], a[3] + b[3]])
    .map(([station, s]) => [station, s[0], s[2] / s[3], s[1]])
    .collect(),
);
