import type { Context } from "rddc";
import units from "./units.cjs";

units.configure("km");

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map((n) => units.show(n))
    .map(units.tidy);
