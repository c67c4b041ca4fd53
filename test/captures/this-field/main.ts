import type { Context } from "rddc";

class Job {
  private readonly done = Promise.resolve();
  constructor(
    private readonly sc: Context,
    private readonly factor: number,
  ) {}
  async run() {
    await this.done;
    return this.sc.range(0, 4).map((n) => n * this.factor);
  }
}

export default (sc: Context) => new Job(sc, 3).run();
