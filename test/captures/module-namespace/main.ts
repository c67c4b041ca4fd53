import type { Context } from "rddc";
import * as maths from "./maths.js";

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map((n) => maths.double(n) + maths.offset);
