import { pairs, show } from "../setup.js";

show(pairs.groupByKey().collect()); // fine
show(pairs.groupByKey().mapValues((xs) => xs.sort()[xs.length >> 1])); // fine
show(pairs.groupByKey().mapValues((xs) => ({ xs, n: xs.length }))); // fine
show(pairs.groupByKey().mapValues((xs) => xs.reduce((a, x, index) => a + x * index, 0))); // fine
show(pairs.groupByKey().filter(([, xs]) => xs.length > 1)); // fine
show(pairs.groupByKey().map((pair) => [pair, pair[1].length])); // fine
const groups = pairs.groupByKey(); // fine
show(groups.mapValues((xs) => xs.length), groups.first());
