// Learns to tell two classes apart, by gradient descent. Each line of the input is a label, 1 or -1, then features.
import { Context } from "rddc";

const [path = `${import.meta.dirname}/data/labelled.txt`] = process.argv.slice(2);

const dot = (a: number[], b: number[]) => a.reduce((sum, x, i) => sum + x * b[i], 0);
const plus = (a: number[], b: number[]) => a.map((x, i) => x + b[i]);
const times = (a: number[], factor: number) => a.map((x) => x * factor);

const sc = new Context();
// Only the first job reads and parses the text.
const examples = sc
  .textFile(path)
  .map((line) => line.split(" ").map(Number))
  .map(([label, ...features]) => ({ label, features }))
  .cache();

const count = await examples.count();
let weights = (await examples.first()).features.map(() => 0);
for (let round = 0; round < 30; round++) {
  const ascent = await examples
    .map(({ label, features }) => times(features, label / (1 + Math.exp(label * dot(weights, features)))))
    .reduce(plus);
  weights = plus(weights, times(ascent, 1 / count));
}

const right = await examples.filter(({ label, features }) => label * dot(weights, features) > 0).count();
console.log(`weights: ${weights.map((weight) => weight.toFixed(2)).join(" ")}`);
console.log(`${right} of ${count} classified correctly`);
