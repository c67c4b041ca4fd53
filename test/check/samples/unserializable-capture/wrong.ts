import { Context } from "rddc";

const sc = new Context();
const stopWords = Promise.resolve(["the", "of"]);
const kept = sc.parallelize(["the", "whale"]).mapAsync(async (word) => !(await stopWords).includes(word)); // reported
console.log(await kept.collect());
