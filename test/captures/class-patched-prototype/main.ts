import type { Context } from "rddc";

class Temperature {
  constructor(readonly degrees: number) {}
  show() {
    return `${this.degrees}`;
  }
}
const { show } = Temperature.prototype;
Temperature.prototype.show = function () {
  return `${show.call(this)}°`;
};

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map((n) => new Temperature(n).show());
