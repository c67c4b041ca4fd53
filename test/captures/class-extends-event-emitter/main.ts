import type { Context } from "rddc";
import { EventEmitter } from "node:events";

class Scorer extends EventEmitter {
  weight = 3;
  score(n: number) {
    this.emit("scored", n);
    return n * this.weight;
  }
}
const scorer = new Scorer();
scorer.on("done", () => console.log("done"));
scorer.once("done", console.log);

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map((n) => scorer.score(n));
