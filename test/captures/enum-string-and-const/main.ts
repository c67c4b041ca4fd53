import type { Context } from "rddc";
import { Size } from "./size.js";

enum Colour {
  Red = "red",
  Blue = "blue",
}

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map((n) => (n > Size.Small ? Colour.Red : Object.values(Colour)));
