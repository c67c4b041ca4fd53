import { Context, type RDD } from "rddc";
import { numbers, sc, show, words } from "../setup.js";

const tables = { words, limit: 1 };
const several = [numbers, numbers];
const size = () => words.count(); // reported
function crossed<R extends RDD<number>>(other: R) {
  return numbers.map(() => other.id); // reported
}
show(crossed(numbers));
show(numbers.map((x) => words.filter((word) => word.length === x))); // reported
show(numbers.map((x) => sc.parallelize([x]))); // reported
show(numbers.mapAsync(() => tables.words.count())); // reported
show(numbers.mapAsync((x) => several[x].count())); // reported
show(numbers.mapAsync(size));
show(numbers.map(() => new Context().defaultParallelism)); // reported
show(sc.broadcast(words)); // reported

export class Job {
  constructor(private context: Context) {}
  run = () => numbers.map((x) => this.context.range(x).id); // reported
}
