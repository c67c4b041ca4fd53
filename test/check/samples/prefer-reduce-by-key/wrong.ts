import { Context } from "rddc";

const sc = new Context();
const pairs = sc.parallelize(["a", "b", "a"]).map((word) => [word, 1]);
const counts = pairs.groupByKey().mapValues((ones) => ones.reduce((a, b) => a + b, 0)); // reported
console.log(await counts.collect());
