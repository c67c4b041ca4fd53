import { benchmark } from "../../peers/rddc.js";

function parse(line: string): { words: string[] } {
  return { words: line.split(" ").filter((word) => word !== "") };
}

await benchmark((sc, dictionary) =>
  sc
    .textFile(dictionary)
    .map(parse)
    .flatMap((line) => line.words)
    .map((word) => [word, 1])
    .reduceByKey((a, b) => a + b)
    .top(10, (a, b) => a[1] - b[1]),
);
