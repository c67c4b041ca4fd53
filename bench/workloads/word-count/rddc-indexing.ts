import { benchmark } from "../../peers/rddc.js";

await benchmark((sc, dictionary) =>
  sc
    .textFile(dictionary)
    .flatMap((line) => line.split(" "))
    .filter((word) => word !== "")
    .map((word) => [word, 1])
    .reduceByKey((a, b) => a + b)
    .top(10, (a, b) => a[1] - b[1]),
);
