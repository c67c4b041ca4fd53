import type { Context } from "rddc";

declare global {
  var SCALE: number;
  var neverSet: number | undefined;
}
globalThis.SCALE = 7;
const KEY = "SCALE";

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map((n) => [n * SCALE, globalThis.SCALE, globalThis["SCALE"], globalThis[KEY], { SCALE }, typeof neverSet]);
