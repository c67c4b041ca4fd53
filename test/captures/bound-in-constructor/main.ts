import type { Context } from "rddc";

class Prefixer {
  constructor(readonly prefix: string) {
    this.apply = this.apply.bind(this);
  }
  apply(word: string) {
    return this.prefix + word;
  }
}

export default (sc: Context) => sc.parallelize(["red fox", "Blue Whale", "owl"], 2).map(new Prefixer("> ").apply);
