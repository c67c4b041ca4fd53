import { taskContext, type Context, type RDD } from "rddc";
import { numbers, sc, show, words } from "../setup.js";

const tables = { words, limit: 1 };
const collected = await words.collect();
const parallelism = sc.defaultParallelism;
const shared = sc.broadcast(await words.collect());
show(numbers.map((x) => x + tables.limit)); // fine
show(numbers.map((x) => collected[x])); // fine
show(numbers.map((x) => x % parallelism)); // fine
show(numbers.map((x) => shared.value[x])); // fine
show(numbers.map((words) => words + 1)); // fine
show(numbers.map((x): typeof words.id => x)); // fine
show(numbers.map(() => taskContext().partitionId)); // fine
show([1, 2].map((n) => sc.range(n).union(numbers))); // fine
show(numbers.zipPartitions(words, (xs) => xs)); // fine

export class Job {
  factor = 2;
  constructor(readonly context: Context, readonly input: RDD<number>) {}
  square(x: number) {
    return x * x;
  }
  run() {
    return this.input.map((x) => this.square(x) * this.factor); // fine
  }
}

const job = { sc, k: 2, scale(x: number) { return x * this.k; } };
const deps = { sc, k: 2 };
const times = (given: { k: number }, x: number) => given.k * x;
const over = ({ k }: typeof deps, x: number) => x / k;
show(numbers.map((x) => job.scale(x))); // fine
show(numbers.map((x) => times(deps, x))); // fine
show(numbers.map((x) => over(deps, x))); // fine
show(numbers.map((x) => ({ ...deps, k: x }).k)); // fine
