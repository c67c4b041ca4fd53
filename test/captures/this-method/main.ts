import type { Context } from "rddc";

class Job {
  constructor(
    private readonly sc: Context,
    private readonly factor: number,
  ) {}
  scale(n: number) {
    return n * this.factor;
  }
  run() {
    return this.sc.range(0, 4).map((n) => this.scale(n));
  }
}

export default (sc: Context) => new Job(sc, 3).run();
