import type { Context } from "rddc";

const onDriver = import.meta.url;

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map(() => import.meta.url === onDriver);
