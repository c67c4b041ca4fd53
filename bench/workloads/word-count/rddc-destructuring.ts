import { benchmark } from "../../peers/rddc.js";

await benchmark((sc, dictionary) =>
  sc
    .textFile(dictionary)
    .flatMap((line) => line.split(" "))
    .map((word) => [word, 1])
    .filter(([word]) => word.length > 0)
    .reduceByKey((a, b) => a + b)
    .top(10, ([, a], [, b]) => a - b),
);
