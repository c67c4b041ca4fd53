import type { Context } from "rddc";

class Scaler {
  constructor(private readonly by: number) {}
  apply(n: number) {
    return n * this.by;
  }
}
const scaler = new Scaler(4);

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map(scaler.apply.bind(scaler));
