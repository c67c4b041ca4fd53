import type { Context } from "rddc";

class Rules {
  minimum = 2;
  accepts = (n: number) => n >= this.minimum;
  static label = (n: number) => `${this.name} ${n}`;
}

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).filter(new Rules().accepts).map(Rules.label);
