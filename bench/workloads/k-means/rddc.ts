import { benchmark } from "../../peers/rddc.js";
import { nearest } from "./nearest.js";

await benchmark(async (sc, path) => {
  const points = sc
    .textFile(path)
    .map((line) => line.split(",").slice(1).map(Number))
    .cache();
  const centres = await points.take(8);
  for (let iteration = 0; iteration < 10; iteration++) {
    const clusters = await points
      .map((point) => [nearest(point, centres), { sum: point, count: 1 }])
      .reduceByKey((a, b) => ({ sum: a.sum.map((x, i) => x + b.sum[i]), count: a.count + b.count }))
      .collect();
    for (const [index, { sum, count }] of clusters) centres[index] = sum.map((x) => x / count);
  }
  await points.unpersist();
  return centres;
});
