import { benchmark } from "../../peers/rddc.js";

await benchmark((sc, measurements) =>
  sc
    .textFile(measurements)
    .map((line) => {
      const [station, value] = line.split(";");
      return [station, +value];
    })
    .aggregateByKey(
      [Infinity, -Infinity, 0, 0],
      ([min, max, sum, count], value) => [Math.min(min, value), Math.max(max, value), sum + value, count + 1],
      ([min1, max1, sum1, n1], [min2, max2, sum2, n2]) => [
        Math.min(min1, min2),
        Math.max(max1, max2),
        sum1 + sum2,
        n1 + n2,
      ],
    )
    .map(([station, [min, max, sum, count]]) => [station, min, sum / count, max])
    .collect(),
);
