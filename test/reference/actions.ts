import { copyEach, Dataset } from "./dataset.js";
import { demand, RddcError } from "./errors.js";
import * as files from "./files.js";
import { histogram, randomFrom, stats } from "./numbers.js";
import { runTask } from "./shared.js";
import { compare, copy, groupPairs, mapByValue } from "./values.js";

type Comparator<T> = (a: T, b: T) => number;

const exactly = (value: number) => ({ value, low: value, high: value, confidence: 1, complete: true });

/** Array's own sort never shows `undefined` to the comparator. */
export function sorted<T>(items: T[], order: Comparator<T>): T[] {
  const boxes = items.map((item) => ({ item }));
  return boxes.sort((a, b) => order(a.item, b.item)).map(({ item }) => item);
}

function nonEmpty<T>(items: T[]): T[] {
  if (items.length === 0) throw new RddcError("empty-rdd", "The RDD has no elements");
  return items;
}

export class Actions<T> extends Dataset<T> {
  /** What `task` makes of each partition, in order. */
  async eachPartition<R>(task: (elements: T[], index: number) => R): Promise<Awaited<R>[]> {
    const results: Awaited<R>[] = [];
    for (let i = 0; i < this.partitions; i++)
      results.push(await runTask(i, async () => task(await this.partition(i), i)));
    return results;
  }

  #action<R>(run: () => Promise<R>) {
    let cancel!: () => void;
    const cancelled = new Promise<never>((_resolve, reject) => {
      cancel = () => reject(new RddcError("cancelled", "The job was cancelled"));
    });
    this.context.running.add(cancel);
    const result = Promise.race([run(), cancelled]).finally(() => this.context.running.delete(cancel));
    return Object.assign(result, { cancel });
  }

  #with<R>(finish: (elements: any[]) => R) {
    return this.#action(async () => finish((await this.eachPartition(copyEach)).flat()));
  }

  collect() {
    return this.#with((all): T[] => all);
  }

  async *toLocalIterator() {
    for (let i = 0; i < this.partitions; i++) yield* await runTask(i, () => this.partition(i));
  }

  [Symbol.asyncIterator]() {
    return this.toLocalIterator();
  }

  count() {
    return this.#action(async () => (await this.eachPartition((xs) => xs.length)).reduce((a, b) => a + b, 0));
  }

  take(n: number) {
    return this.#action(async () => {
      let taken: T[] = [];
      for (let i = 0; i < this.partitions && taken.length < n; i++) {
        taken = [...taken, ...(await runTask(i, () => this.partition(i)))];
      }
      return taken.slice(0, n);
    });
  }

  isEmpty() {
    return this.#action(async () => (await this.take(1)).length === 0);
  }

  first() {
    return this.#action(async () => nonEmpty(await this.take(1))[0]);
  }

  takeOrdered(n: number, order: Comparator<T> = compare) {
    return this.#with((all) => sorted(all, order).slice(0, n));
  }

  top(n: number, order: Comparator<T> = compare) {
    return this.takeOrdered(n, (a, b) => order(b, a));
  }

  takeSample(withReplacement: boolean, n: number, seed = 0) {
    const random = randomFrom(seed);
    return this.#with((all) => {
      const pick = () => Math.floor(random() * all.length);
      const length = withReplacement && all.length > 0 ? n : Math.min(n, all.length);
      return Array.from({ length }, () => (withReplacement ? all[pick()] : all.splice(pick(), 1)[0]));
    });
  }

  min(order: Comparator<T> = compare) {
    return this.reduce((a, b) => (order(b, a) < 0 ? b : a));
  }

  max(order: Comparator<T> = compare) {
    return this.reduce((a, b) => (order(b, a) > 0 ? b : a));
  }

  reduce(f: (a: T, b: T) => T) {
    const reduce = (xs: T[]) => (xs.length > 0 ? [xs.reduce((a, b) => f(a, b))] : []);
    return this.#action(async () => nonEmpty(reduce((await this.eachPartition(reduce)).flat()))[0]);
  }

  treeReduce(f: (a: T, b: T) => T) {
    return this.reduce(f);
  }

  fold(zero: T, f: (a: T, b: T) => T) {
    return this.aggregate(zero, f, f);
  }

  aggregate<U>(zero: U, add: (acc: U, x: T) => U, merge: (a: U, b: U) => U) {
    const kept = copy(zero);
    return this.#action(async () => {
      const parts = await this.eachPartition((xs) => [xs.reduce((acc, x) => add(acc, x), copy(kept))]);
      return parts.reduce((acc, [part]) => merge(acc, part), copy(kept));
    });
  }

  treeAggregate<U>(zero: U, add: (acc: U, x: T) => U, merge: (a: U, b: U) => U) {
    return this.aggregate(zero, add, merge);
  }

  foreach(f: (x: T) => unknown) {
    return this.foreachPartition(async (xs) => {
      for (const x of xs) await f(x);
    });
  }

  foreachPartition(f: (xs: IterableIterator<T>) => unknown) {
    return this.#action(async () => void (await this.eachPartition((xs) => f(xs.values()))));
  }

  #counts<R>(keyOf: (x: any) => unknown, show: (count: number) => R) {
    return this.#with((all) => {
      const groups = groupPairs(all.map((x) => [keyOf(x), x]));
      return mapByValue(groups.map(([key, xs]) => [key, show(xs.length)]));
    });
  }

  countByValue() {
    return this.#counts((x) => x, Number);
  }

  countByKey() {
    return this.#counts(([key]) => key, Number);
  }

  collectAsMap() {
    return this.#with(mapByValue);
  }

  reduceByKeyLocally<V>(f: (a: V, b: V) => V) {
    const reduce = (pairs: any[]) =>
      groupPairs<unknown, V>(pairs).map(([key, values]) => [key, values.reduce((a, b) => f(a, b))] as const);
    return this.#action(async () => mapByValue(reduce((await this.eachPartition(reduce)).flat())));
  }

  lookup(key: unknown) {
    return this.#with((all) => all.filter(([other]) => compare(key, other) === 0).map(([, value]) => value));
  }

  sum() {
    const add = (a: any, b: any) => a + b;
    return this.aggregate(0, add, add);
  }

  stats = () => this.#with(stats);
  mean = () => this.#with((all) => stats(all).mean);
  variance = () => this.#with((all) => stats(all).variance);
  stdev = () => this.#with((all) => stats(all).stdev);
  sampleVariance = () => this.#with((all) => stats(all).sampleVariance);
  sampleStdev = () => this.#with((all) => stats(all).sampleStdev);

  histogram(buckets: number | readonly number[]) {
    demand(typeof buckets === "number" ? buckets >= 1 : buckets.length >= 2, "A histogram needs a bucket");
    return this.#with((all) => histogram(all, buckets));
  }

  // Every estimate is exact.
  countApprox = () => this.#with((all) => exactly(all.length));
  sumApprox = () => this.#with((all) => exactly(stats(all).sum));
  meanApprox = () => this.#with((all) => exactly(stats(all).mean));
  countByValueApprox = () => this.#counts((x) => x, exactly);
  countByKeyApprox = () => this.#counts(([key]) => key, exactly);
  countApproxDistinct = () => this.#with((all) => groupPairs(all.map((x) => [x, x])).length);

  #save(format: files.Format) {
    return (path: string, options: files.SaveOptions = {}) =>
      this.#action(async () => files.save(path, await this.eachPartition(copyEach), format, options));
  }

  saveAsTextFile = this.#save(files.TEXT);
  saveAsJsonFile = this.#save(files.JSON_LINES);
  saveAsCsvFile = this.#save(files.CSV);
  saveAsParquetFile = this.#save(files.BINARY);
  saveAsObjectFile = this.#save(files.BINARY);
  saveAsSequenceFile = this.#save(files.BINARY);
  saveAsHadoopDataset = () => this.#action(async () => files.needsSpark());
}
