import { Context } from "rddc";

abstract class Job {
  protected abstract handle(line: string): void;
  async run(sc: Context) {
    await sc.textFile("in").foreach((line) => this.handle(line)); // ! driver-mutation whole-object-capture
  }
}
class Errors extends Job {
  readonly found: string[] = [];
  protected handle(line: string) { if (line.includes("ERROR")) this.found.push(line); }
}
const job = new Errors();
await job.run(new Context());
console.log(job.found);
