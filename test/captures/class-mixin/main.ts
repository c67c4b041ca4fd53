import type { Context } from "rddc";

const Labelled = <T extends new (...args: never[]) => object>(Base: T, label: string) =>
  class extends (Base as new () => object) {
    label() {
      return label;
    }
  };
class Plain {
  size = 1;
}
const [Red, Blue] = [Labelled(Plain, "red"), Labelled(Plain, "blue")];

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map((n) => (n > 2 ? new Red() : new Blue()))
    .sortBy((item) => item.label())
    .map((item) => [item.label(), item instanceof Red, item instanceof Plain]);
