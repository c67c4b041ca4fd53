import { Context } from "rddc";

const sc = new Context();
const pairs = sc.parallelize(["a", "b", "a"]).map((word) => [word, 1]);
const counts = pairs.reduceByKey((a, b) => a + b);
console.log(await counts.collect());
