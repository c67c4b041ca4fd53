import { AccumulatorV2 } from "rddc";

export class Best extends AccumulatorV2<number, number> {
  private best = -Infinity;
  get value() {
    return this.best;
  }
  isZero() {
    return this.value === -Infinity;
  }
  copy() {
    return new Best();
  }
  reset() {
    this.best = -Infinity;
  }
  add(x: number) {
    this.best = Math.max(this.value, x); // fine
  }
  merge(other: this) {
    this.add(other.value); // fine
  }
}
