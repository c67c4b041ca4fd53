import type { Context } from "rddc";

const unit = "kg";
const key = "weight";

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map((n) => ({ unit, [key]: n }));
