import type { Context } from "rddc";

function doubled<T>(method: (this: T, n: number) => number, _context: ClassMethodDecoratorContext) {
  return function (this: T, n: number) {
    return 2 * method.call(this, n);
  };
}
class Adder {
  amount = 1;
  @doubled add(n: number) {
    return n + this.amount;
  }
}

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map((n) => new Adder().add(n));
