// Every transformation, in a form that can follow any other.
import { join } from "node:path";
import type { RDD } from "rddc";
import { keyText } from "../reference/values.js";
import {
  ByDigest,
  digest,
  ELEMENTS,
  LAYOUT,
  ORDER,
  pairsOf,
  partitioningOf,
  pinned,
  sortedByText,
  type Flow,
  type Known,
  type Setting,
} from "./flow.js";

/** Gives what differs from the flow that it was given. */
type Step = (flow: Flow, setting: Setting) => Partial<Flow> | Promise<Partial<Flow>>;
type Pairs = RDD<[any, any]>;

const otherOf = ({ sc, other }: Setting): Pairs => sc.parallelize(other.rows, other.partitions);
const atMost = (flow: Flow, known: Known) => Math.min(flow.known, known) as Known;

/** For a step whose result depends on order or on partitions. */
function needing(known: Known, step: Step): Step {
  return async (flow, setting) => {
    const fixed = pinned(flow, known, setting);
    return { ...fixed, ...(await step(fixed, setting)) };
  };
}

function keyed(shuffle: (pairs: Pairs, setting: Setting) => RDD<any>): Step {
  return (flow, setting) => ({ rdd: shuffle(pairsOf(flow), setting), pairs: true, known: ELEMENTS, blurred: true });
}

/** For a step that lists each key's values: in order, if that is known. */
function grouping(shuffle: (pairs: Pairs, setting: Setting) => RDD<[any, any[][]]>): Step {
  return (flow, setting) =>
    keyed((pairs) => {
      const groups = shuffle(pairs, setting);
      return flow.known >= ORDER && !setting.spills ? groups : groups.mapValues((sides) => sides.map(sortedByText));
    })(flow, setting);
}

const oneSide = (groups: RDD<[any, any[]]>) => groups.mapValues((values): any[][] => [values]);

function append(a: any[], b: any[]) {
  a.push(...b);
  return a;
}

const NARROW: Record<string, Step> = {
  mapToRecord: ({ rdd }, { n }) => ({ rdd: rdd.map((x) => ({ x, n, parts: [digest(x), "s"] })), pairs: false }),
  mapToPair: ({ rdd }, { n }) => ({ rdd: rdd.map((x) => [`k${digest(x) % n}`, x]), pairs: true }),
  swap: (flow) => ({ rdd: pairsOf(flow).map(([key, value]) => [value, key]), pairs: true }),
  arithmetic: ({ rdd }, { n }) => ({
    rdd: rdd
      .map(digest)
      .filter((x) => x % 7 !== 0)
      .map((x) => [x % n, x / 2]),
    pairs: true,
  }),
  words: ({ rdd }) => ({
    rdd: rdd
      .map((x) => `é${digest(x) % 3}  ${digest(x) % 10}`)
      .flatMap((line) => line.split(" "))
      .map((word) => [word, 1]),
    pairs: true,
  }),
  mutate: (flow) => ({ rdd: pairsOf(flow).map((pair) => ((pair[1] = [pair[1]]), pair)), pairs: true }),
  mapAsync: ({ rdd }, { n }) => ({ rdd: rdd.mapAsync(async (x) => [digest(x), x], { concurrency: n }), pairs: true }),
  broadcast({ rdd }, { sc, other }) {
    const table = sc.broadcast(other.rows);
    return { rdd: rdd.map((x) => [table.value[digest(x) % 4]?.[0], x]), pairs: true };
  },
  filter: ({ rdd }, { n }) => ({ rdd: rdd.filter((x) => digest(x) % (n + 1)) }),
  flatMap: ({ rdd }) => ({ rdd: rdd.flatMap((x) => [x, digest(x)].slice(digest(x) % 3)), pairs: false }),
  mapPartitions: ({ rdd }, { flag }) => ({
    rdd: rdd.mapPartitions(function* (xs) {
      for (const x of xs) if (digest(x) % 4 > 0) yield x;
    }, flag),
  }),
  mapPartitionsWithIndex: needing(LAYOUT, ({ rdd }) => ({
    rdd: rdd.mapPartitionsWithIndex(async (index, xs) => Array.from(xs, (x) => [index, x])),
    pairs: true,
  })),
  glom: needing(LAYOUT, ({ rdd }) => ({ rdd: rdd.glom(), pairs: false })),
  keys: (flow) => ({ rdd: pairsOf(flow).keys(), pairs: false }),
  values: (flow) => ({ rdd: pairsOf(flow).values(), pairs: false }),
  mapValues: (flow) => ({ rdd: pairsOf(flow).mapValues((v) => (digest(v) % 3 ? digest(v) : null)), pairs: true }),
  flatMapValues: (flow) => ({ rdd: pairsOf(flow).flatMapValues((v) => new Set([digest(v) % 2, 1])), pairs: true }),
  filterByRange: (flow, { other }) => ({ rdd: pairsOf(flow).filterByRange(other.rows[0]?.[0], "b"), pairs: true }),
  sample: ({ rdd }, { n, flag }) => ({ rdd: rdd.sample(false, flag ? 1 : 0, n) }),
  sampleAndRest({ rdd }, { n, flag }) {
    const some = rdd.sample(flag, 0.5, n);
    return { rdd: some.union(rdd.subtract(some)).distinct(n), known: ELEMENTS, blurred: true, counted: true };
  },
  sampleByKey({ rdd }, { n }) {
    const fractions = new Map([0, 1].map((key) => [key, key]));
    return { rdd: rdd.keyBy((x) => digest(x) % 2).sampleByKey(false, fractions, n), pairs: true };
  },
  randomSplit: ({ rdd }, { sc, n }) => ({ rdd: sc.union(rdd.randomSplit([1, n, 2], n)), known: ELEMENTS }),
  union: (flow, setting) => ({ rdd: flow.rdd.union(otherOf(setting)) }),
  unionWithItself: (flow) => ({ rdd: flow.rdd.union(flow.rdd), known: flow.known === LAYOUT ? LAYOUT : ELEMENTS }),
  unionWithNothing: ({ rdd }, { sc }) => ({ rdd: sc.union([sc.emptyRDD(), rdd.map((x) => x)]) }),
  cartesian: ({ rdd }, { sc, n }) => ({
    rdd: rdd.cartesian(sc.range(0, 2, 1, (n % 3) + 1)),
    pairs: true,
    known: ELEMENTS,
  }),
  zip: ({ rdd }) => ({ rdd: rdd.map(digest).zip(rdd), pairs: true }),
  zipPartitions: needing(LAYOUT, ({ rdd }) => ({
    rdd: rdd.zipPartitions(
      rdd.filter((x) => digest(x) % 2),
      (xs, ys) => [[[...ys].length, [...xs]]],
    ),
    pairs: true,
  })),
  zipWithIndex: needing(ORDER, ({ rdd }) => ({ rdd: rdd.zipWithIndex(), pairs: true })),
  zipWithUniqueId: needing(LAYOUT, ({ rdd }) => ({ rdd: rdd.zipWithUniqueId(), pairs: true })),
  coalesce: ({ rdd, known }, { n, flag }) => ({ rdd: rdd.coalesce(n, flag), known: flag ? ELEMENTS : known }),
  pipe: (flow) => ({
    rdd: flow.rdd.coalesce(2).pipe("cat", { format: (x) => keyText(x) }),
    pairs: false,
  }),
};

const WIDE: Record<string, Step> = {
  repartition: ({ rdd }, { n }) => ({ rdd: rdd.repartition(n), known: ELEMENTS, counted: true }),
  distinct: ({ rdd }, { n, flag }) => ({ rdd: rdd.distinct(flag ? n : undefined), known: ELEMENTS, blurred: true }),
  intersection: ({ rdd }, setting) => ({
    rdd: rdd.intersection(rdd.filter((x) => digest(x) % 3).union(otherOf(setting)), partitioningOf(setting)),
    known: ELEMENTS,
    blurred: true,
  }),
  subtract: ({ rdd }, setting) => ({
    rdd: rdd.subtract(rdd.filter((x) => digest(x) % 3 === 0).union(otherOf(setting)), partitioningOf(setting)),
    known: ELEMENTS,
    blurred: true,
  }),
  // Ties keep their order, so that has to be known.
  sortBy: needing(ORDER, ({ rdd }, { n, flag }) => ({
    rdd: rdd.sortBy((x) => digest(x) % 4, flag, n),
    known: ORDER,
    counted: false,
  })),
  sortByKey: needing(ORDER, (flow, { n, flag, partitioning }) => ({
    rdd: pairsOf(flow).sortByKey(flag, partitioning === "default" ? undefined : n),
    pairs: true,
    known: ORDER,
    counted: false,
  })),
  repartitionAndSortWithinPartitions: needing(ORDER, (flow, { n, flag }) => ({
    rdd: pairsOf(flow).repartitionAndSortWithinPartitions(new ByDigest(n), flag),
    pairs: true,
    known: LAYOUT,
    counted: true,
  })),
  partitionBy: (flow, { n, flag, spills }) => ({
    rdd: pairsOf(flow).partitionBy(flag ? new ByDigest(n) : n),
    pairs: true,
    known: flag && flow.known >= ORDER && !spills ? LAYOUT : ELEMENTS,
    counted: true,
  }),
  groupBy: grouping((pairs, setting) => oneSide(pairs.groupBy(([, value]) => value, partitioningOf(setting)))),
  groupByKey: grouping((pairs, setting) => oneSide(pairs.groupByKey(partitioningOf(setting)))),
  cogroup: grouping((pairs, setting) => pairs.cogroup(otherOf(setting), partitioningOf(setting))),
  groupWith: grouping((pairs, setting) => pairs.groupWith(otherOf(setting), pairs.mapValues(digest))),
  reduceByKey: keyed((pairs, setting) => pairs.mapValues(digest).reduceByKey((a, b) => a + b, partitioningOf(setting))),
  reduceRecordsByKey: keyed((pairs, setting) =>
    pairs
      .map(([key, value]) => [key, { low: digest(value), count: 1 }])
      .reduceByKey((a, b) => ({ low: Math.min(a.low, b.low), count: a.count + b.count }), partitioningOf(setting)),
  ),
  reduceListsByKey: grouping((pairs, setting) =>
    oneSide(pairs.mapValues((v): any[] => [v]).reduceByKey(append, partitioningOf(setting))),
  ),
  foldByKey: grouping((pairs, setting) =>
    oneSide(pairs.mapValues((v): any[] => [v]).foldByKey([], append, partitioningOf(setting))),
  ),
  aggregateByKey: keyed((pairs, setting) =>
    pairs.aggregateByKey(
      new Set<number>(),
      (seen, v) => seen.add(digest(v)),
      (a, b) => new Set([...a, ...b]),
      partitioningOf(setting),
    ),
  ),
  combineByKey: keyed((pairs, setting) =>
    pairs.combineByKey(
      (v) => [digest(v), 1],
      ([sum, count], v) => [sum + digest(v), count + 1],
      (a, b) => [a[0] + b[0], a[1] + b[1]],
      partitioningOf(setting),
    ),
  ),
  // So few distinct values are counted exactly.
  countApproxDistinctByKey: keyed((pairs) => pairs.mapValues((v) => digest(v) % 3).countApproxDistinctByKey(0.01)),
  join: keyed((pairs, setting) => pairs.join(otherOf(setting), partitioningOf(setting))),
  leftOuterJoin: keyed((pairs, setting) => pairs.leftOuterJoin(otherOf(setting), partitioningOf(setting))),
  rightOuterJoin: keyed((pairs, setting) => pairs.rightOuterJoin(otherOf(setting), partitioningOf(setting))),
  fullOuterJoin: keyed((pairs, setting) => pairs.fullOuterJoin(otherOf(setting), partitioningOf(setting))),
  joinWithOwnCounts: keyed((pairs) => pairs.join(pairs.mapValues(() => 1).reduceByKey((a, b) => a + b))),
  subtractByKey: keyed((pairs, setting) => pairs.subtractByKey(otherOf(setting), partitioningOf(setting))),
};

const STORED: Record<string, Step> = {
  // On a copy, since a storage level can be set only once.
  cache: ({ rdd }) => ({ rdd: rdd.filter(() => true).cache() }),
  persist: ({ rdd }, { n }) => ({
    rdd: rdd
      .filter(() => true)
      .persist((["DISK_ONLY", "MEMORY_AND_DISK_SER", "MEMORY_ONLY_2", "OFF_HEAP"] as const)[n % 4]),
  }),
  async checkpoint({ rdd }, { sc, flag, faults, folder }) {
    const kept = rdd.filter(() => true);
    if (flag || faults) sc.setCheckpointDir(folder());
    await (flag || faults ? kept.checkpoint() : kept.localCheckpoint()).count();
    return { rdd: kept };
  },
  async objectFile(flow, { sc, folder }) {
    const path = join(folder(), "objects");
    await flow.rdd.saveAsObjectFile(path);
    return { rdd: sc.objectFile(path), known: atMost(flow, ORDER), counted: false };
  },
  async textFile(flow, { sc, n, flag, folder }) {
    const path = join(folder(), "lines");
    await flow.rdd.map((x) => keyText(x)).saveAsTextFile(path, flag ? { compression: "gzip" } : {});
    return { rdd: sc.textFile(path, n), pairs: false, known: atMost(flow, ORDER), counted: false };
  },
};

export const STEPS: Record<string, Step> = { ...NARROW, ...WIDE, ...STORED };
