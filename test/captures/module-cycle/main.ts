import type { Context } from "rddc";
import { isEven } from "./even.js";
import { plusOne } from "./odd.js";

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map(plusOne).filter(isEven);
