import type { Context } from "rddc";
import { current, select } from "./state.js";

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map((n) => {
    select(n);
    return current.id;
  });
