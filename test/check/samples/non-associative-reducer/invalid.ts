import { numbers, pairs, show } from "../setup.js";

function mean(a: number, b: number) {
  return 0.5 * (a + b); // reported
}
show(numbers.reduce((a, b) => a - b)); // reported
show(numbers.fold(1, (a, b) => b / a)); // reported
show(pairs.reduceByKey(mean));
show(pairs.reduceByKey((count) => count + 1)); // reported
show(numbers.aggregate<number>(0, (sum, x) => sum - x, (a, b) => a - b)); // reported
show(numbers.map((x) => [x, 1]).reduce(([a, m], [b, n]) => [(a + b) / 2, m + n])); // reported
show(numbers.map((x) => ({ x })).reduce((a, b) => ({ x: a.x - b.x }))); // reported
