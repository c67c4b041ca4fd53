import { join, resolve } from "node:path";

export const BENCH = resolve(import.meta.dirname, "..");
export const ROOT = resolve(BENCH, "..");
/** Data, peers and compiled workloads. Anything in it may be deleted; it is made again when it is needed. */
export const DATA = resolve(process.env.RDDC_BENCH_DATA ?? join(BENCH, "data"));
