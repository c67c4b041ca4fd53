// What each method of the API means for a stage. It mirrors how dsl/ composes them, and a test holds the two together.

export type Effect =
  | { readonly is: "source"; readonly kind: "text" | "json" | "columns" | "range" | "values" }
  /** With `builtin`, the function is rddc's own and not the first argument. */
  | {
      readonly is: "step";
      readonly kind: "map" | "filter" | "flatMap" | "mapValues" | "flatMapValues" | "keyBy";
      readonly builtin?: true;
    }
  | { readonly is: "projection"; readonly kind: "keys" | "values" }
  | { readonly is: "same" | "union" | "iterator" | "store" }
  /** `before` makes pairs of the elements. */
  | { readonly is: "shuffle"; readonly before?: "keyBy" | "pairWith"; readonly unkeyed?: true }
  | {
      readonly is: "combine";
      readonly kind: "reduce" | "fold" | "create" | "first" | "tally";
      readonly isAction?: true;
    }
  | { readonly is: "aggregate"; readonly kind: "reduce" | "fold" | "builtin" }
  | { readonly is: "action"; readonly sink: "columns" | "count" | "yield" | "write" | "foreach" };

const GROUPS: readonly (readonly [methods: string, effect: Effect])[] = [
  ["textFile", { is: "source", kind: "text" }],
  ["jsonFile", { is: "source", kind: "json" }],
  ["range", { is: "source", kind: "range" }],
  ["parallelize csvFile emptyRDD", { is: "source", kind: "columns" }],
  ["source wholeTextFiles binaryFiles parquetFile objectFile sequenceFile hadoopRDD", { is: "source", kind: "values" }],

  ...(["map", "filter", "flatMap", "mapValues", "flatMapValues", "keyBy"] as const).map(
    (kind) => [kind, { is: "step", kind }] as const,
  ),
  ["sample filterByRange randomSplit", { is: "step", kind: "filter", builtin: true }],
  ["zipWithIndex zipWithUniqueId", { is: "step", kind: "map", builtin: true }],
  ["sampleByKey", { is: "step", kind: "flatMap", builtin: true }],
  ["keys", { is: "projection", kind: "keys" }],
  ["values", { is: "projection", kind: "values" }],
  ["setName checkpoint coalesce", { is: "same" }],
  ["union", { is: "union" }],
  ["mapAsync mapPartitions mapPartitionsWithIndex glom cartesian zip zipPartitions pipe", { is: "iterator" }],
  ["cache persist localCheckpoint", { is: "store" }],

  [
    "partitionBy groupByKey sortByKey repartitionAndSortWithinPartitions subtractByKey countApproxDistinctByKey",
    { is: "shuffle" },
  ],
  ["join leftOuterJoin rightOuterJoin fullOuterJoin cogroup groupWith", { is: "shuffle" }],
  ["groupBy sortBy", { is: "shuffle", before: "keyBy" }],
  ["intersection subtract", { is: "shuffle", before: "pairWith" }],
  ["repartition", { is: "shuffle", unkeyed: true }],
  ["reduceByKey", { is: "combine", kind: "reduce" }],
  ["foldByKey aggregateByKey", { is: "combine", kind: "fold" }],
  ["combineByKey", { is: "combine", kind: "create" }],
  ["distinct", { is: "combine", kind: "first" }],

  ["reduceByKeyLocally", { is: "combine", kind: "reduce", isAction: true }],
  ["countByValue countByKey countByValueApprox countByKeyApprox", { is: "combine", kind: "tally", isAction: true }],
  ["reduce treeReduce", { is: "aggregate", kind: "reduce" }],
  ["fold aggregate treeAggregate", { is: "aggregate", kind: "fold" }],
  [
    "sum mean variance stdev sampleVariance sampleStdev stats histogram sumApprox meanApprox",
    { is: "aggregate", kind: "builtin" },
  ],
  ["min max top takeOrdered countApproxDistinct", { is: "aggregate", kind: "builtin" }],
  ["collect collectAsMap toLocalIterator lookup takeSample", { is: "action", sink: "columns" }],
  ["count countApprox", { is: "action", sink: "count" }],
  ["take first isEmpty foreachPartition", { is: "action", sink: "yield" }],
  ["foreach", { is: "action", sink: "foreach" }],
  ["saveAsTextFile saveAsJsonFile saveAsCsvFile saveAsParquetFile saveAsObjectFile", { is: "action", sink: "write" }],
  ["saveAsSequenceFile saveAsHadoopDataset", { is: "action", sink: "write" }],
];

export const EFFECTS: ReadonlyMap<string, Effect> = new Map(
  GROUPS.flatMap(([methods, effect]) => methods.split(" ").map((method) => [method, effect] as const)),
);
