// Ranks pages by the links between them. Each line of the input is "from to".
import { Context } from "rddc";

const [path = `${import.meta.dirname}/data/links.txt`] = process.argv.slice(2);
const DAMPING = 0.85;

const sc = new Context();
// The ranks stay partitioned as the links are, so no round has to shuffle the links.
const links = sc
  .textFile(path)
  .map((line) => line.split(" "))
  .map(([from, to]) => [from, to])
  .groupByKey()
  .cache();

let ranks = links.mapValues(() => 1);
for (let round = 0; round < 20; round++) {
  ranks = links
    .join(ranks)
    .flatMap(([, [targets, rank]]) => targets.map((target): [string, number] => [target, rank / targets.length]))
    .reduceByKey((a, b) => a + b)
    .mapValues((received) => 1 - DAMPING + DAMPING * received);
}

for (const [page, rank] of await ranks.top(4, (a, b) => a[1] - b[1])) console.log(`${rank.toFixed(3)} ${page}`);
