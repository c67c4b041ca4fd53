import { Context } from "rddc";

const sc = new Context();
const scores = sc.parallelize([1, 2, 6]).keyBy(() => "ada");
const totals = scores.mapValues((sum) => ({ sum, n: 1 })).reduceByKey((a, b) => ({ sum: a.sum + b.sum, n: a.n + b.n }));
console.log(await totals.mapValues(({ sum, n }) => sum / n).collect());
