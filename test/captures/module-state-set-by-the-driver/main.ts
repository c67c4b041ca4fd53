import type { Context } from "rddc";
import { configure, isLarge, threshold } from "./settings.js";

configure(3);

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map((n) => [isLarge(n), threshold]);
