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

const job = { sc, upTo(x: number) { return this.sc.range(x).id; } };
const sizeOf = (given: typeof tables) => given.words.count();
const sizeIn = ({ words }: typeof tables) => words.count();
show(numbers.map((x) => job.upTo(x))); // reported
show(numbers.mapAsync(() => sizeOf(tables))); // reported
show(numbers.mapAsync(() => sizeIn(tables))); // reported
show(numbers.map(() => several.map((each) => each.id))); // reported
