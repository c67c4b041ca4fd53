import lodash from "lodash";
import { AccumulatorV2, Partitioner, type RDD } from "rddc";
import { numbers, pairs, sc, show, words } from "../setup.js";
import increase, { append, appended, forEvery, Tally } from "./helpers.js";

{
  const lists = pairs.mapValues((n) => [n]);
  const zero: number[] = [];
  await lists.reduceByKey((a, b) => (a.push(...b), a)).count(); // fine
  await numbers.aggregate(zero, (all, x) => (append(all, x), all), (a, b) => a.concat(b)); // fine
  await lists.mapValues((list) => list.sort()).count(); // fine
  await lists.foreach((pair) => (pair[0] = "")); // fine
  await lists.foreach((pair) => Object.assign(pair, zero)); // fine
  await forEvery(lists, ([, list]) => list.pop()); // fine
  show(zero);
}
{
  let total = 0;
  const all: number[] = [];
  (await numbers.collect()).forEach((x) => (total += x)); // fine
  [1, 2].map((x) => all.push(x)); // fine
  for await (const x of numbers) total += x; // fine
  await numbers.count().then((n) => (total = n)); // fine
  await numbers.map((x) => x + total).count(); // fine
  await numbers.foreach((total) => total++); // fine
  await numbers.foreach((x) => {
    let total = 0;
    [x].forEach((y) => (total += y)); // fine
    const all = [total];
    all.push(x); // fine
  });
  const notAnRdd = { map: (f: () => void) => f(), foreach: (f: () => void) => f() };
  notAnRdd.map(() => total++); // fine
  notAnRdd.foreach(() => total++); // fine
  show(total, all);
}
{
  const list = [3, 1, 2];
  const config = { n: 0, tags: ["a"], nested: { n: 0 } };
  const table = new Map([["a", [1]]]);
  const sorted = (xs: number[], inPlace = false) => (inPlace ? xs : [...xs]).sort();
  const withDefaults = (options: typeof config) => {
    options = { ...options };
    options.n++;
    return options;
  };
  await numbers.foreach((x) => {
    [...list].sort(); // fine
    list.slice().reverse(); // fine
    list.toSorted().push(x); // fine
    list.filter((y) => y > x).sort(); // fine
    list.map((y) => [y])[0].push(x); // fine
    list.concat(x).pop(); // fine
    Array.from(list).fill(0); // fine
    new Set(list).add(x); // fine
    new Map(table).set("b", []); // fine
    new Float64Array(list).fill(0); // fine
    Object.keys(config).sort(); // fine
    Object.entries(config).forEach((entry) => (entry[0] = "")); // fine
    for (const entry of table) entry[1] = []; // fine
    [...table].sort().map((entry) => entry.reverse()); // fine
    structuredClone(config).nested.n++; // fine
    lodash.cloneDeep(config).tags.push(""); // fine
    lodash.merge({}, config); // fine
    Object.assign({}, config).n++; // fine
    Object.assign({}, config, { tags: [""] }).tags.push(""); // fine
    Object.create(config).n = 1; // fine
    appended(list, x); // fine
    append([...list], x); // fine
    increase({ ...config }); // fine
    sorted(list); // fine
    withDefaults(config); // fine
    let { n, ...rest } = config;
    n++; // fine
    rest.tags = []; // fine
    const fresh = { ...config, tags: [] as string[] };
    fresh.tags.push(""); // fine
    const patched = { ...config };
    patched.tags = [...patched.tags];
    patched.tags.push(""); // fine
    const holder = { shared: list, own: [] as number[] };
    holder.own.push(x); // fine
    const [, own] = [list, [n]];
    own.push(x); // fine
    let mine = list;
    mine = mine.slice();
    mine.push(x); // fine
    let lazy = list;
    if (lazy === list) lazy = [...lazy];
    lazy.push(x); // fine
    let cursor = config.nested;
    cursor = { n: cursor.n }; // fine
    const merged = new Map(table);
    merged.set("a", [...merged.get("a")!]);
    merged.get("a")!.push(x); // fine
    const found: number[][] = [];
    found.push(list); // fine
    found.length = 0; // fine
  });
  show(list, config, table);
}
{
  class Vector {
    constructor(public x: number, public parts: number[] = []) {}
    add(other: Vector) {
      return new Vector(this.x + other.x);
    }
    set(x: number) {
      const copy = this.clone();
      copy.x = x;
      return copy;
    }
    clone() {
      return new Vector(this.x, [...this.parts]);
    }
    addInPlace(other: Vector) {
      this.x += other.x;
      this.parts.push(other.x);
      return this;
    }
  }
  const origin = new Vector(0);
  const client = {} as { set(key: string): void; add(x: number): void; push(x: number): void };
  const tally = new Tally();
  const pattern = /a/g;
  const names = ["b", "a"];
  await numbers.foreach((x) => {
    origin.add(new Vector(x)); // fine
    origin.set(x); // fine
    origin.clone().addInPlace(origin); // fine
    new Vector(x).addInPlace(origin); // fine
    client.set("a"); // fine
    client.add(x); // fine
    client.push(x); // fine
    lodash.add(x, 1); // fine
    tally.of("a"); // fine
    tally.keys.sort(); // fine
    new Tally().note("a"); // fine
    pattern.lastIndex = 0; // fine
    names.join().split(",").sort(); // fine
  });
  show(origin, client, tally, pattern, names);
}
{
  class Distinct extends AccumulatorV2<string, Set<string>> {
    private seen = new Set<string>();
    get value() {
      return this.seen;
    }
    isZero() {
      return this.value.size === 0;
    }
    copy() {
      return new Distinct();
    }
    reset() {
      this.seen.clear();
    }
    add(word: string) {
      this.seen.add(word); // fine
    }
    merge(other: this) {
      for (const word of other.value) this.add(word); // fine
    }
  }
  class Remembering extends Partitioner<string> {
    numPartitions = 2;
    known = new Map<string, number>();
    getPartition(key: string) {
      this.known.set(key, key.length % 2); // fine
      return key.length % 2;
    }
  }
  const distinct = sc.register(new Distinct());
  const partitioner = new Remembering();
  const count = sc.accumulator(0);
  const metrics = { bad: sc.collectionAccumulator<string>(), distinct };
  const lists = sc.accumulator([] as number[], { zero: () => [], addInPlace: (a, b) => (a.push(...b), a) }); // fine
  const cache = sc.perExecutor(() => new Map<string, number>());
  const state = sc.perExecutor(() => ({ n: 0, tally: new Tally() }), (own) => void own.n--); // fine
  await pairs.partitionBy(partitioner).count();
  await words.foreach((word) => {
    count.add(1); // fine
    distinct.add(word); // fine
    metrics.bad.add(word); // fine
    metrics.distinct.add(word); // fine
    partitioner.getPartition(word); // fine
    cache.value.set(word, 1); // fine
    state.value.n++; // fine
    state.value.tally.note(word); // fine
    const { value } = cache;
    value.clear(); // fine
  });
  show(count.value, distinct.value, metrics, partitioner, lists, cache, state);
}
{
  const makeCounter = () => {
    let n = 0;
    return () => n++;
  };
  const onDriver = makeCounter();
  show(onDriver());
  await numbers
    .mapPartitions((xs) => {
      const next = makeCounter();
      return [...xs].map(() => next()); // fine
    })
    .count();
  class Job {
    runs = 0;
    factor = 2;
    run(rdd: RDD<number>) {
      this.runs++; // fine
      return rdd.map((x) => x * this.factor); // fine
    }
  }
  show(new Job().run(numbers));
  let silenced = 0;
  // rddc-ignore driver-mutation -- only the first task's count matters
  await numbers.foreach(() => silenced++); // fine
  show(silenced);
}
