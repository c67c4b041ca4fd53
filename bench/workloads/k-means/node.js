import { benchmark, eachLine } from "../../peers/node.js";
import { nearest } from "./nearest.js";

await benchmark(async (path) => {
  const points = [];
  await eachLine(path, (line) => points.push(line.split(",").slice(1).map(Number)));
  let centres = points.slice(0, 8);
  for (let iteration = 0; iteration < 10; iteration++) {
    const clusters = centres.map((centre) => ({ sum: centre.map(() => 0), count: 0 }));
    for (const point of points) {
      const cluster = clusters[nearest(point, centres)];
      for (let i = 0; i < point.length; i++) cluster.sum[i] += point[i];
      cluster.count++;
    }
    centres = clusters.map(({ sum, count }, index) => (count > 0 ? sum.map((x) => x / count) : centres[index]));
  }
  return centres;
});
