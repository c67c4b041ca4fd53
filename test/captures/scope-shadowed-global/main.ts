import type { Context } from "rddc";

const Math = { max: () => "mine" };
const name = "local";

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map(() => Math.max() + name);
