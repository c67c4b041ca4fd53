import type { Context } from "rddc";

class Point {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
  norm() {
    return Math.hypot(this.x, this.y);
  }
}

export default (sc: Context) => sc.parallelize([new Point(3, 4), new Point(5, 12)], 2).map((point) => point.norm());
