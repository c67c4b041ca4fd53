// Finds every pair of pages where links lead from one to the other. Each line of the input is "from to".
import { Context } from "rddc";

const [path = `${import.meta.dirname}/data/links.txt`] = process.argv.slice(2);

const sc = new Context();
const edges = sc
  .textFile(path)
  .map((line) => line.split(" "))
  .map(([from, to]) => [from, to])
  .distinct()
  .cache();
const edgesByTarget = edges.map(([from, to]) => [to, from]).partitionBy(sc.defaultParallelism);

// Each round puts one more edge in front of the paths that the last round found.
let paths = edges;
let newest = edges;
while (!(await newest.isEmpty())) {
  newest = edgesByTarget.join(newest).values().distinct().subtract(paths).cache();
  paths = paths.union(newest);
}

console.log(`${await edges.count()} links connect ${await paths.count()} pairs of pages`);
