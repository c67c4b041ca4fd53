// The whole of "rddc" on plain arrays, written to be obviously right and sharing no code with the product. A program
// runs against it uncompiled, and should give what it gives compiled. It differs in what the API leaves open (which
// partition a hashed key, a sorted range or a line of a file is in; which elements a sample draws), and in one rule:
// closures are called as they are, so they see later changes to the variables that they capture.
export { Context } from "./context.js";
export { StorageLevel } from "./dataset.js";
export { RddcError, TaskError } from "./errors.js";
export { HashPartitioner, Partitioner, RangePartitioner } from "./partitioners.js";
export { RDD } from "./rdd.js";
export { AccumulatorV2, taskContext } from "./shared.js";
