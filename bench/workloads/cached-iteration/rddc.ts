import { Context } from "rddc";
import { addGradient, parseExample } from "../logistic-regression/model.js";

const sc = new Context();
// So that the first iteration does not include starting the workers.
await sc.range(8).count();
const examples = sc.textFile(process.env.BENCH_INPUT!).map(parseExample).cache();
const milliseconds: number[] = [];
let weights = new Array<number>(10).fill(0);
for (let iteration = 0; iteration < 10; iteration++) {
  const start = performance.now();
  const gradient = await examples.aggregate(
    weights.map(() => 0),
    (sum, example) => addGradient(sum, example, weights),
    (a, b) => a.map((x, i) => x + b[i]),
  );
  milliseconds.push(performance.now() - start);
  weights = weights.map((weight, i) => weight - gradient[i] / 1e6);
}
if (!weights.every((weight) => Number.isFinite(weight) && weight !== 0)) throw new Error(`Bad weights: ${weights}`);
console.log(JSON.stringify(milliseconds));
