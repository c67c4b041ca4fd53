import { Context } from "rddc";

const sc = new Context();
const scores = sc.parallelize([1, 2, 6]).keyBy(() => "ada");
console.log(await scores.reduceByKey((a, b) => (a + b) / 2).collect()); // reported
