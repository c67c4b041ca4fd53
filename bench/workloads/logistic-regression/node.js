import { benchmark, eachLine } from "../../peers/node.js";
import { addGradient, parseExample } from "./model.js";

await benchmark(async (path) => {
  const examples = [];
  await eachLine(path, (line) => examples.push(parseExample(line)));
  let weights = new Array(10).fill(0);
  for (let iteration = 0; iteration < 10; iteration++) {
    const gradient = weights.map(() => 0);
    for (const example of examples) addGradient(gradient, example, weights);
    weights = weights.map((weight, i) => weight - gradient[i] / examples.length);
  }
  return [weights];
});
