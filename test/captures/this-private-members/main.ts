import type { Context } from "rddc";

class Job {
  static #unit = "m";
  #factor = 3;
  #limits = { max: 9 };
  get offset() {
    return this.#factor + 1;
  }
  #scale(n: number): number {
    return n > 3 ? this.#scale(3) : Math.min(n * this.#factor, this.#limits.max);
  }
  run(sc: Context) {
    return sc.parallelize([1, 2, 3, 4], 2).map((n) => this.#scale(n) + this.#factor + this.offset + Job.#unit);
  }
}

export default (sc: Context) => new Job().run(sc);
