// Finds the centres of clusters of points, by Lloyd's algorithm. Each line of the input is "x y".
import { Context } from "rddc";

type Point = { x: number; y: number };

const [path = `${import.meta.dirname}/data/points.txt`, k = "3"] = process.argv.slice(2);

const distance = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y);

function nearest(centres: Point[], point: Point): number {
  const distances = centres.map((centre) => distance(centre, point));
  return distances.indexOf(Math.min(...distances));
}

const sc = new Context();
const points = sc
  .textFile(path)
  .map((line) => line.split(" ").map(Number))
  .map(([x, y]) => ({ x, y }))
  .cache();

const centres = await points.take(Number(k));
let moved = Infinity;
while (moved > 1e-6) {
  const totals = await points
    .map((point) => [nearest(centres, point), { x: point.x, y: point.y, count: 1 }])
    .reduceByKey((a, b) => ({ x: a.x + b.x, y: a.y + b.y, count: a.count + b.count }))
    .collect();

  moved = 0;
  for (const [cluster, { x, y, count }] of totals) {
    const centre = { x: x / count, y: y / count };
    moved += distance(centres[cluster], centre);
    centres[cluster] = centre;
  }
}

for (const { x, y } of centres) console.log(`${x.toFixed(1)} ${y.toFixed(1)}`);
