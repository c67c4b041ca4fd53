import type { Context } from "rddc";

abstract class Shape {
  abstract area(): number;
  describe() {
    return `${this.constructor.name} ${this.area()}`;
  }
}
class Rectangle extends Shape {
  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    super();
  }
  area() {
    return this.width * this.height;
  }
}
class Square extends Rectangle {
  constructor(side: number) {
    super(side, side);
  }
  override describe() {
    return `${super.describe()}!`;
  }
}

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map((n): Shape => (n % 2 ? new Square(n) : new Rectangle(n, 1)))
    .sortBy((shape) => shape.area())
    .map((shape) => [shape.describe(), shape instanceof Rectangle]);
