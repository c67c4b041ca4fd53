import type { Context } from "rddc";
import { triple } from "@captures/module-tsconfig-paths/triple.js";

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map(triple);
