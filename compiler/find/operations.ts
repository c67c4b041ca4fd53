/** What an argument is to the workers that receive it. */
export type Role =
  /** A function whose result is used as it is. */
  | "function"
  /** A function whose promise is awaited, or may be. */
  | "async-function"
  /** A function that computes a shuffle's key. */
  | "key"
  /** A function that merges two partial results, in any grouping. */
  | "reducer"
  /** An object whose methods, or the functions that it holds, run on workers; or a number of partitions. */
  | "methods"
  /** A function or object that manages a worker's own state, which it may change. */
  | "executor-state"
  /** A value that is copied. */
  | "data";

/** The role of each argument, by position, of each method of RDD and Context that sends something to workers. */
export const SHIPPING_METHODS: ReadonlyMap<string, readonly (Role | undefined)[]> = new Map(
  Object.entries<readonly (Role | undefined)[]>({
    parallelize: ["data"],
    source: ["data", "async-function"],
    broadcast: ["data"],
    perExecutor: ["executor-state", "executor-state"],
    accumulator: ["data", "methods"],
    register: ["methods"],
    registerClass: [undefined, "methods"],

    map: ["function"],
    mapAsync: ["async-function"],
    filter: ["function"],
    flatMap: ["function"],
    mapPartitions: ["async-function"],
    mapPartitionsWithIndex: ["async-function"],
    zipPartitions: [undefined, "async-function"],
    keyBy: ["key"],
    pipe: [undefined, "methods"],

    intersection: [undefined, "methods"],
    subtract: [undefined, "methods"],
    groupBy: ["key", "methods"],
    sortBy: ["key"],

    mapValues: ["function"],
    flatMapValues: ["function"],
    sampleByKey: [undefined, "data"],
    filterByRange: ["data", "data"],
    partitionBy: ["methods"],
    groupByKey: ["methods"],
    reduceByKey: ["reducer", "methods"],
    foldByKey: ["data", "reducer", "methods"],
    aggregateByKey: ["data", "function", "reducer", "methods"],
    combineByKey: ["function", "function", "reducer", "methods"],
    repartitionAndSortWithinPartitions: ["methods"],
    join: [undefined, "methods"],
    leftOuterJoin: [undefined, "methods"],
    rightOuterJoin: [undefined, "methods"],
    fullOuterJoin: [undefined, "methods"],
    cogroup: [undefined, "methods"],
    subtractByKey: [undefined, "methods"],

    takeOrdered: [undefined, "function"],
    top: [undefined, "function"],
    min: ["function"],
    max: ["function"],
    reduce: ["reducer"],
    treeReduce: ["reducer"],
    fold: ["data", "reducer"],
    aggregate: ["data", "function", "reducer"],
    treeAggregate: ["data", "function", "reducer"],
    foreach: ["async-function"],
    foreachPartition: ["async-function"],
    reduceByKeyLocally: ["reducer"],
    lookup: ["data"],
  }),
);
