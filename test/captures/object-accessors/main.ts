import type { Context } from "rddc";

const box = {
  width: 2,
  height: 3,
  get area() {
    return this.width * this.height;
  },
  set side(n: number) {
    this.width = this.height = n;
  },
};

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map((n) => [n * box.area, typeof Object.getOwnPropertyDescriptor(box, "side")!.set]);
