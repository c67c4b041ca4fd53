import lodash from "lodash";
import { Partitioner, type RDD } from "rddc";
import { numbers, pairs, sc, show, words } from "../setup.js";
import increase, { append, appendTwice, fill, forEvery, hit, hits, log, record as note, Tally, tap } from "./helpers.js";
import * as helpers from "./helpers.js";

{
  let [sum, count, last, a, b, key] = [0, 0, 0, 0, 0, ""];
  await numbers.foreach((x) => (sum += x)); // reported
  await numbers.foreach(() => count++); // reported
  await numbers.foreach(function (x) {
    last = x; // reported
    [a] = [x]; // reported
    ({ b } = { b: x }); // reported
    for (key in {}); // reported
  });
  show(sum, count, last, a, b, key);
}
{
  const state = { n: 0, nested: { list: [] as number[] }, byKey: {} as Record<string, number[]>, gone: 1 as 1 | undefined };
  await numbers.foreach((x) => {
    state.n = x; // reported
    state.nested.list[x] = x; // reported
    delete state.gone; // reported
    (state.byKey[x] ??= []).push(x); // reported
    Object.assign(state, { n: x }); // reported
    Reflect.set(state, "n", x); // reported
    lodash.merge(state, { n: x }); // reported
    Array.prototype.push.apply(state.nested.list, [x]); // reported
    const alias = state.nested;
    alias.list.sort(); // reported
    const { nested: { list } } = state;
    list.length = 0; // reported
    const shallow = { ...state };
    shallow.nested.list.push(x); // reported
    const wrapper = { inner: state };
    wrapper.inner.n++; // reported
    let late;
    late = state;
    late.n++; // reported
  });
  show(state);
}
{
  const [seen, byWord, bins, day] = [new Set<string>(), new Map<string, string[]>(), new Int32Array(4), new Date()];
  await words.foreach((word) => {
    seen.add(word); // reported
    byWord.get(word)?.push(word); // reported
    (byWord.get(word) ?? []).push(word); // reported
    for (const [, group] of byWord) group.pop(); // reported
    byWord.forEach((group) => group.reverse()); // reported
    bins.subarray(1).fill(1); // reported
    day.setFullYear(2000); // reported
  });
  show(seen.size, [...byWord], bins[0], day.getTime());
}
{
  const centres = [{ n: 0 }, { n: 1 }];
  const [evens, odds]: number[][] = [[], []];
  await numbers.foreach((x) => {
    for (const centre of centres) centre.n++; // reported
    centres.forEach((centre) => centre.n++); // reported
    centres.find((centre) => centre.n > x)!.n = 0; // reported
    [...centres].sort()[0].n = 0; // reported
    for (const [, centre] of centres.entries()) centre.n--; // reported
    Object.values(centres).map((centre) => increase(centre)); // reported
    centres.forEach(increase); // reported
    let best = centres[0];
    for (const centre of centres) if (centre.n < best.n) best = centre;
    best.n += x; // reported
    (x % 2 ? odds : evens).push(x); // reported
    [x].reduce((list, y) => (list.push(y), list), odds); // reported
  });
  show(centres, evens, odds);
}
{
  const list: number[] = [];
  const current = () => list;
  await numbers.foreach((x) => append(list, x)); // reported
  await numbers.foreach((x) => appendTwice(list, x)); // reported
  await numbers.foreach((x) => current().push(x)); // reported
  await numbers.foreach((x) => append.call(undefined, list, x)); // reported
  await numbers.foreach(append.bind(undefined, list)); // reported
  await numbers.foreach((x, into = list) => into.push(x)); // reported
  await numbers.foreach((x) => (list as any).push(x)); // reported
  await words.foreach(note);
  await words.foreach(() => hit());
  await words.foreach(() => helpers.limits.seen++); // reported
  show(list, log, hits, helpers.limits.seen);
}
{
  const tally = new Tally();
  const other = new Tally();
  await words.foreach((word) => tally.note(word)); // reported
  await words.foreach(tally.note.bind(tally)); // reported
  await words.foreach(() => other.next); // reported
  await words.foreach(() => tally.all.clear()); // reported
  show(tally.of("a"), other.total);
}
{
  let visits = 0;
  const target = new Set<number>();
  await forEvery(numbers, () => visits++); // reported
  await tap(numbers, () => visits--).count(); // reported
  await fill(numbers, target);
  const steps: ((x: number) => unknown)[] = [];
  steps.push((x) => (visits += x)); // reported
  await numbers.filter((x) => steps.every((step) => step(x))).count();
  const handlers = { onRow: (x: number) => (visits = x) }; // reported
  await numbers.foreach(handlers.onRow);
  show(visits, target.size);
}
{
  const makeCounter = () => {
    let n = 0;
    return { increment: () => n++, read: () => n }; // reported
  };
  const counter = makeCounter();
  await numbers.foreach(counter.increment);
  show(counter.read());
  const collector = (into: number[]) => (x: number) => into.push(x); // reported
  const collected: number[] = [];
  await numbers.foreach(collector(collected));
  show(collected);
}
{
  class Job {
    static runs = 0;
    rows = 0;
    async run(rdd: RDD<number>) {
      await rdd.foreach(() => this.rows++); // reported
      await rdd.foreach(() => Job.runs++); // reported
      return this.rows + Job.runs;
    }
  }
  class Sink {
    constructor(private readonly into: number[]) {}
    write(x: number) {
      this.into.push(x);
    }
  }
  class LoudSink extends Sink {
    override write(x: number) {
      super.write(x);
    }
  }
  const written: number[] = [];
  await numbers.foreach((x) => {
    const sink = new LoudSink(written);
    sink.write(x); // reported
  });
  show(new Job(), written);
}
{
  let calls = 0;
  class Counting extends Partitioner {
    numPartitions = 2;
    getPartition() {
      return calls++ % 2; // reported
    }
  }
  await pairs.partitionBy(new Counting()).count();
  await pairs.reduceByKey((a, b) => a + b + 0 * calls++).count(); // reported
  await numbers.pipe("cat", { format: () => `${calls++}` }).count(); // reported
  await numbers.top(1, (a, b) => (calls++, a - b)); // reported
  await numbers
    .mapPartitions(function* (xs) {
      for (const x of xs) yield x + calls++; // reported
    })
    .count();
  show(sc.perExecutor(() => calls++)); // reported
  await numbers.foreach(async (x) => Promise.resolve(x).then(() => calls++)); // reported
  show(calls);
}

// These look like memo tables, but what they hold depends on the calls so far, or is read from outside.
const idsByValue = new Map<number, number>();
function idOf(n: number) {
  if (!idsByValue.has(n)) idsByValue.set(n, idsByValue.size); // reported
  return idsByValue.get(n);
}
const visitsByValue = new Map<number, number>();
function visit(n: number) {
  const before = visitsByValue.get(n);
  if (before !== undefined) visitsByValue.set(n, before + 1); // reported
  return before;
}
const halvesByValue: Record<number, number> = {};
const halfOf = (n: number) => (halvesByValue[n] ??= n / 2); // reported
await numbers.map((n) => [idOf(n), visit(n), halfOf(n)]).count();
show(idOf(1), visit(1), Object.keys(halvesByValue));
