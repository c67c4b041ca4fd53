import type { Context } from "rddc";
import { z } from "zod";

using settings = { factor: 2, [Symbol.dispose]() {} };
const Small = z.number().max(4);
class Box {
  constructor(readonly n: number) {}
}
function scale(n: number) {
  return new Box(n * settings.factor);
}

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map(scale)
    .filter((box) => Small.safeParse(box.n).success);
