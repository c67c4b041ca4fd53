import type { Context } from "rddc";

class Base {
  step = 1;
  next(n: number) {
    return n + this.step;
  }
}
class Twice extends Base {
  override next(n: number) {
    return -n;
  }
  run(sc: Context) {
    return sc.parallelize([1, 2, 3, 4], 2).map((n) => super.next(super.next(n)));
  }
}

export default (sc: Context) => new Twice().run(sc);
