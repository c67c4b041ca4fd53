import { pairs, show } from "../setup.js";

function sum(xs: number[]) {
  let total = 0;
  for (const x of xs) total += x;
  return total;
}
show(pairs.groupByKey().mapValues((xs) => xs.length)); // reported
show(pairs.groupByKey(4).map(([key, xs]) => [key, xs.reduce((a, b) => a + b)])); // reported
show(pairs.groupByKey().map((pair) => [pair[0], Math.max(...pair[1])])); // reported
show(pairs.groupByKey().mapValues(sum)); // reported
const groups = pairs.groupByKey(); // reported
show(groups.mapValues((xs) => sum(xs) / xs.length));
