import { Context, HashPartitioner } from "rddc";

await using sc = new Context();
const links = sc.jsonFile<[string, string]>("links").distinct().groupByKey(new HashPartitioner(4)).cache();
let ranks = links.mapValues(() => 1);
for (let i = 0; i < 10; i++) {
  const dangling = sc.doubleAccumulator();
  const shares = links.join(ranks).values().flatMap(([urls, rank]) => {
    if (urls.length === 0) dangling.add(rank);
    return urls.map((url): [string, number] => [url, rank / urls.length]);
  });
  await shares.count();
  const lost = dangling.value;
  ranks = shares.reduceByKey((a, b) => a + b).mapValues((sum) => 0.15 + 0.85 * sum + lost);
  ranks.mapValues((rank) => rank / i); // ! unused-transformation
}
ranks.saveAsTextFile("ranks"); // ! unawaited-action
