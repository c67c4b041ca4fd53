import { benchmark } from "../../peers/rddc.js";

await benchmark((sc, lineitem, orders) => {
  const revenues = sc.textFile(lineitem).map((line) => {
    const f = line.split("|");
    return [Number(f[0]), Number(f[5]) * (1 - Number(f[6]))];
  });
  const priorities = sc.textFile(orders).map((line) => {
    const f = line.split("|");
    return [Number(f[0]), f[5]];
  });
  return revenues
    .join(priorities)
    .map(([, [revenue, priority]]) => [priority, revenue])
    .reduceByKey((a, b) => a + b)
    .collect();
});
