import { Context, type RDD } from "rddc";

interface Stage<T> { apply(x: T): T }
class Trim implements Stage<string> { apply(x: string) { return x.trim(); } }
class Counting implements Stage<string> {
  #seen = 0;
  apply(x: string) { this.#seen++; return x; }
  report() { console.log(this.#seen); }
}
class Pipeline<T extends {}> {
  private stages: Stage<T>[] = [];
  add(stage: Stage<T>) { this.stages.push(stage); return this; }
  run(input: RDD<T>) {
    let rdd = input;
    for (const stage of this.stages) rdd = rdd.map((x) => stage.apply(x)); // ! driver-mutation
    return rdd;
  }
}
const counting = new Counting();
await new Pipeline<string>().add(new Trim()).add(counting).run(new Context().textFile("in")).count();
counting.report();
