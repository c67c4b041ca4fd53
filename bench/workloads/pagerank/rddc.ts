import { benchmark } from "../../peers/rddc.js";

await benchmark(async (sc, path) => {
  const links = sc
    .textFile(path)
    .map((line) => {
      const [from, to] = line.split(" ");
      return [Number(from), Number(to)];
    })
    .groupByKey()
    .cache();
  let ranks = links.mapValues(() => 1);
  for (let iteration = 0; iteration < 10; iteration++) {
    ranks = links
      .join(ranks)
      .values()
      .flatMap(([targets, rank]) => targets.map((target): [number, number] => [target, rank / targets.length]))
      .reduceByKey((a, b) => a + b)
      .mapValues((sum) => 0.15 + 0.85 * sum);
  }
  const best = await ranks.top(10, (a, b) => a[1] - b[1]);
  await links.unpersist();
  return best;
});
