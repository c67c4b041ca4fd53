import type { Context } from "rddc";

let initialisations = 0;
class Money {
  static readonly ZERO = new Money(0);
  static rate = 1;
  static serial: number;
  static {
    this.serial = ++initialisations;
  }
  constructor(readonly cents: number) {}
  static of(n: number) {
    return new Money(n * Money.rate);
  }
  plus(other: Money) {
    return new Money(this.cents + other.cents + Money.serial);
  }
}
Money.rate = 100;

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map(Money.of)
    .fold(Money.ZERO, (a, b) => a.plus(b));
