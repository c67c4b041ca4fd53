import type { Context } from "rddc";

const method = "twice";
const secret = Symbol("secret");
class Pair {
  constructor(readonly n: number) {}
  [method]() {
    return this.n * 2;
  }
  [secret]() {
    return -this.n;
  }
  *[Symbol.iterator]() {
    yield this[method]();
    yield this[secret]();
  }
}

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).flatMap((n) => new Pair(n));
