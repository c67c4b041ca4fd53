import type { Context } from "rddc";

class Scale {
  constructor(readonly factor: number) {}
  get #offset() {
    return this.factor + 1;
  }
  #apply(n: number) {
    return n * this.factor + this.#offset;
  }
  of(n: number) {
    return [n].map((each) => this.#apply(each))[0];
  }
  direct(n: number) {
    return this.#apply(n);
  }
  static isScale(value: object) {
    return #apply in value;
  }
}

class Negated extends Scale {
  #apply(n: number) {
    return -n;
  }
  override of(n: number) {
    return this.#apply(super.of(n));
  }
}

const scale = new Scale(2);
const negated = new Negated(3);

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map((n) => scale.direct(n))
    .map((n) => [scale.of(n), negated.of(n), Scale.isScale(negated), Scale.isScale({}), Object.keys(scale)]);
