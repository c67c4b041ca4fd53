import type { Context } from "rddc";

namespace Geometry {
  const precision = 10;
  export let unit = "m";
  export function show(n: number) {
    return Math.round(n * precision) / precision + unit;
  }
  export namespace Circle {
    export const area = (radius: number) => show(Math.PI * radius ** 2);
  }
}
Geometry.unit = "cm";

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map(Geometry.Circle.area)
    .map((text) => text + Geometry.show(1));
