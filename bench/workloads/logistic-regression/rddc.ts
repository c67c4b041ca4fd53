import { benchmark } from "../../peers/rddc.js";
import { addGradient, parseExample } from "./model.js";

await benchmark(async (sc, path) => {
  const examples = sc.textFile(path).map(parseExample).cache();
  const count = await examples.count();
  let weights = new Array<number>(10).fill(0);
  for (let iteration = 0; iteration < 10; iteration++) {
    const gradient = await examples.aggregate(
      weights.map(() => 0),
      (sum, example) => addGradient(sum, example, weights),
      (a, b) => a.map((x, i) => x + b[i]),
    );
    weights = weights.map((weight, i) => weight - gradient[i] / count);
  }
  await examples.unpersist();
  return [weights];
});
