import type { Context } from "rddc";
import * as operations from "./operations.js";

const names = ["double", "negate"] as const;

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map((n) => operations[names[n % 2]](n));
