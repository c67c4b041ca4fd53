// Every action, in a form whose result the API's rules fix.
import { inspect } from "node:util";
import { keyText } from "../reference/values.js";
import { digest, LAYOUT, numbersOf, ORDER, pairsOf, pinned, type Flow, type Setting } from "./flow.js";

type Action = (flow: Flow, setting: Setting) => Promise<unknown>;

const exactText = (x: unknown) =>
  inspect(x, { depth: null, maxArrayLength: null, maxStringLength: null, breakLength: Infinity });

/** As much of these elements as is known. */
function shown(elements: unknown[], { known, blurred }: Flow): string[] {
  const texts = elements.map((x) => (blurred ? keyText(x) : exactText(x)));
  return known >= ORDER ? texts : texts.sort();
}

const entriesOf = (map: Map<unknown, unknown>) => [...map.keys()].map((key) => keyText([key, map.get(key)])).sort();

/** For results that depend on the order of floating-point operations. */
const rounded = (x: number) => Math.round(x * 1000 + 0.123);

function inOrder(action: Action): Action {
  return (flow, setting) => action(pinned(flow, ORDER, setting), setting);
}

/** On no elements these fail, which is a result too. */
async function unlessEmpty<T>(action: Promise<T>) {
  try {
    return keyText(await action);
  } catch (error) {
    if ((error as { code?: string }).code !== "empty-rdd") throw error;
    return "no elements";
  }
}

const concat = (a: number[], b: number[]) => (a.push(...b), a);
const FOREVER = 600_000;

export const ACTIONS: Record<string, Action> = {
  collect: async (flow) =>
    flow.known === LAYOUT
      ? (await flow.rdd.glom().collect()).map((partition) => shown(partition, flow))
      : shown(await flow.rdd.collect(), flow),
  async toLocalIterator(flow) {
    const elements = [];
    for await (const x of flow.rdd) elements.push(x);
    return shown(elements, flow);
  },
  getNumPartitions: async ({ rdd, counted }) => counted && (await rdd.getNumPartitions()),
  count: ({ rdd }) => rdd.count(),
  isEmpty: ({ rdd }) => rdd.isEmpty(),
  first: inOrder(({ rdd }) => unlessEmpty(rdd.first())),
  take: inOrder(async (flow, { n }) => shown(await flow.rdd.take(n - 1), flow)),
  takeOrdered: async ({ rdd }, { n }) => keyText(await rdd.takeOrdered(n)),
  top: async ({ rdd }, { n }) => keyText(await rdd.top(n)),
  topBy: async ({ rdd }, { n }) => (await rdd.top(n, (a, b) => digest(a) - digest(b))).map(digest),
  takeSample: async ({ rdd }, { n }) => (await rdd.takeSample(false, 100_000, n)).map(keyText).sort(),
  min: ({ rdd }) => unlessEmpty(rdd.min()),
  max: ({ rdd }) => unlessEmpty(rdd.max()),
  reduce: inOrder(({ rdd }) => unlessEmpty(rdd.map((x): number[] => [digest(x)]).reduce(concat))),
  treeReduce: (flow, { n }) => unlessEmpty(numbersOf(flow).treeReduce((a, b) => a + b, (n % 3) + 1)),
  fold: inOrder(({ rdd }) => rdd.map((x): number[] => [digest(x)]).fold([], concat)),
  aggregate: (flow, setting) =>
    pinned(flow, LAYOUT, setting).rdd.aggregate([-1] as number[], (acc, x) => concat(acc, [digest(x)]), concat),
  treeAggregate: (flow, { n }) =>
    numbersOf(flow).treeAggregate(
      { sum: 0 },
      (acc, x) => ((acc.sum += x), acc),
      (a, b) => ((a.sum += b.sum), a),
      (n % 3) + 1,
    ),
  async foreach({ rdd }, { sc }) {
    const [sum, seen] = [sc.longAccumulator(), sc.collectionAccumulator<number>()];
    const counted = rdd.map((x) => (sum.add(digest(x)), x));
    await counted.sortBy(digest).foreach((x) => seen.add(digest(x)));
    return [sum.sum, sum.count, seen.value.toSorted()];
  },
  async foreachPartition({ rdd }, { sc }) {
    const total = sc.accumulator(0);
    await rdd.foreachPartition(async (xs) => total.add([...xs].length));
    return total.value;
  },
  countByValue: async ({ rdd }) => entriesOf(await rdd.countByValue()),
  countByKey: async (flow) => entriesOf(await pairsOf(flow).countByKey()),
  collectAsMap: inOrder(async (flow) => entriesOf(await pairsOf(flow).collectAsMap())),
  async reduceByKeyLocally(flow) {
    const numbers = pairsOf(flow).mapValues(digest);
    return entriesOf(await numbers.reduceByKeyLocally((a, b) => a + b));
  },
  lookup: async (flow, { other }) => shown(await pairsOf(flow).lookup(other.rows[0]?.[0]), flow),
  sum: (flow) => numbersOf(flow).sum(),
  async moments(flow, { n }) {
    const name = (["mean", "variance", "stdev", "sampleVariance", "sampleStdev"] as const)[n % 5];
    return rounded(await numbersOf(flow)[name]());
  },
  async stats(flow) {
    const stats = await numbersOf(flow).stats();
    return Object.fromEntries(Object.entries(stats).map(([name, x]) => [name, rounded(x)]));
  },
  histogram: (flow, { sc, flag }) =>
    numbersOf(flow)
      .union(sc.range(0, 1))
      .histogram(flag ? 4 : [-100, -50.25, 0, 100]),
  countApprox: ({ rdd }) => rdd.countApprox(FOREVER),
  sumApprox: (flow) => numbersOf(flow).sumApprox(FOREVER, 0.9),
  meanApprox: async (flow) => rounded((await numbersOf(flow).meanApprox(FOREVER)).value),
  countByValueApprox: async ({ rdd }) => entriesOf(await rdd.countByValueApprox(FOREVER)),
  countByKeyApprox: async (flow) => entriesOf(await pairsOf(flow).countByKeyApprox(FOREVER)),
  // So few distinct values are counted exactly.
  countApproxDistinct: ({ rdd }) => rdd.map((x) => digest(x) % 5).countApproxDistinct({ p: 14, sp: 25 }),
};
