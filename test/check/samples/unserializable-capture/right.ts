import { Context } from "rddc";

const sc = new Context();
const stopWords = await Promise.resolve(["the", "of"]);
const kept = sc.parallelize(["the", "whale"]).map((word) => !stopWords.includes(word));
console.log(await kept.collect());
