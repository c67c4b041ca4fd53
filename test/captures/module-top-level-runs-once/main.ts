import type { Context } from "rddc";
import { isMainThread } from "node:worker_threads";
import { loadedOnDriver } from "./loaded.js";

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map(() => loadedOnDriver())
    .union(sc.parallelize([isMainThread]));
