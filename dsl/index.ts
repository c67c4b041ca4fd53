export type { Action } from "../runtime/driver/action.js";
export type { Estimate } from "../runtime/driver/estimates.js";
export type { ContextOptions } from "../runtime/driver/options.js";
export { RddcError, TaskError } from "../runtime/errors.js";
export { HashPartitioner, Partitioner } from "../runtime/plan/partitioner.js";
export { StorageLevel } from "../runtime/plan/storage-level.js";
export type { AccumulatorParam } from "../runtime/shared/totals.js";
export { Context } from "./context/context.js";
export type {
  CsvOptions,
  HadoopOptions,
  RecordOptions,
  Row,
  SaveOptions,
  Schema,
  TextOptions,
} from "./file-options.js";
export { RangePartitioner } from "./range-partitioner.js";
export { RDD } from "./rdd/rdd.js";
export { AccumulatorV2, taskContext, type Accumulator, type Broadcast, type Totals } from "./shared.js";
export type { Comparator, Partitioning, Stats } from "./types.js";
