// Transformations that need no shuffle.
import { spawnSync } from "node:child_process";
import { Actions } from "./actions.js";
import { copyEach, once, toArray, type Compute } from "./dataset.js";
import { demand, partitionCount } from "./errors.js";
import { asLine, splitLines } from "./files.js";
import { randomFrom, timesSampled } from "./numbers.js";
import type { Partitioner } from "./partitioners.js";
import type { RDD } from "./rdd.js";
import { compare, copy, mapByValue, slices } from "./values.js";

type Produced<T> = Iterable<T> | AsyncIterable<T> | Promise<Iterable<T>>;
interface PipeOptions<T> {
  env?: Record<string, string>;
  checkCode?: boolean;
  header?: () => Iterable<string>;
  format?: (x: T) => string;
}

export function asPair(x: unknown): [any, any] {
  demand(Array.isArray(x) && x.length === 2, "A pair operation needs [key, value] elements", "not-a-pair");
  return x as [any, any];
}

export class Narrow<T> extends Actions<T> {
  protected derive<U>(partitions: number, compute: Compute<U>, partitioner?: Partitioner): RDD<U> {
    return new (this.constructor as typeof RDD)(this.context, partitions, compute, partitioner);
  }

  /** Transforms each partition as an array. */
  protected each<U>(f: (xs: T[], index: number) => U[] | Promise<U[]>, keepsPartitioner = false): RDD<U> {
    const compute = async (i: number) => f(await this.partition(i), i);
    return this.derive(this.partitions, compute, keepsPartitioner ? this.partitioner : undefined);
  }

  map<U>(f: (x: T) => U) {
    return this.each((xs) => xs.map((x) => f(x)));
  }

  mapAsync<U>(f: (x: T) => Promise<U>) {
    return this.each(async (xs) => {
      const results: U[] = [];
      for (const x of xs) results.push(await f(x));
      return results;
    });
  }

  filter(f: (x: T) => unknown) {
    return this.each((xs) => xs.filter((x) => f(x)), true);
  }

  flatMap<U>(f: (x: T) => Iterable<U>) {
    return this.each((xs) => xs.flatMap((x) => [...f(x)]));
  }

  mapPartitions<U>(f: (xs: IterableIterator<T>) => Produced<U>, preservesPartitioning = false) {
    return this.mapPartitionsWithIndex((_index, xs) => f(xs), preservesPartitioning);
  }

  mapPartitionsWithIndex<U>(f: (index: number, xs: IterableIterator<T>) => Produced<U>, preservesPartitioning = false) {
    return this.each((xs, i) => toArray(f(i, xs.values())), preservesPartitioning);
  }

  glom() {
    return this.each((xs) => [xs]);
  }

  keyBy<K>(f: (x: T) => K) {
    return this.map((x) => [f(x), x]);
  }

  #sample(withReplacement: boolean, fractionOf: (x: T) => number, seed: number) {
    return this.each((xs, i) => {
      const random = randomFrom(seed, i);
      return xs.flatMap((x) => copyEach(new Array(timesSampled(withReplacement, fractionOf(x), random)).fill(x)));
    }, true);
  }

  sample(withReplacement: boolean, fraction: number, seed = Math.random()) {
    demand(fraction >= 0 && (withReplacement || fraction <= 1), `${fraction} is not a fraction`);
    return this.#sample(withReplacement, () => fraction, seed);
  }

  sampleByKey(withReplacement: boolean, fractions: ReadonlyMap<unknown, number>, seed = Math.random()) {
    const byKey = mapByValue(copy(fractions));
    const fractionOf = (x: T) => {
      demand(byKey.has(asPair(x)[0]), "A key has no fraction");
      return byKey.get(asPair(x)[0])!;
    };
    return this.#sample(withReplacement, fractionOf, seed);
  }

  randomSplit(weights: readonly number[], seed = Math.random()) {
    const upTo = (end: number) => weights.slice(0, end).reduce((a, b) => a + b, 0);
    const edges = [0, ...weights.map((_, i) => upTo(i + 1) / upTo(weights.length))];
    return weights.map((_, part) =>
      this.each((xs, i) => {
        const random = randomFrom(seed, i);
        const draws = xs.map(() => random());
        return xs.filter((_x, at) => draws[at] >= edges[part] && draws[at] < edges[part + 1]);
      }, true),
    );
  }

  union(other: RDD<any>) {
    return this.context.union([this as unknown as RDD<any>, other]);
  }

  cartesian<U>(other: RDD<U>) {
    return this.derive(this.partitions * other.partitions, async (i) => {
      const xs = await this.partition(Math.floor(i / other.partitions));
      const ys = await other.partition(i % other.partitions);
      return xs.flatMap((x) => ys.map((y) => [copy(x), copy(y)]));
    });
  }

  zip<U>(other: RDD<U>) {
    return this.zipPartitions(other, (left, right) => {
      const [xs, ys] = [[...left], [...right]];
      demand(xs.length === ys.length, "zip needs partitions of equal length", "zip-mismatch");
      return xs.map((x, i) => [x, ys[i]]);
    });
  }

  zipPartitions<U, R>(other: RDD<U>, f: (xs: IterableIterator<T>, ys: IterableIterator<U>) => Produced<R>) {
    return this.derive(Math.max(this.partitions, other.partitions), async (i) => {
      demand(this.partitions === other.partitions, "zip needs equal numbers of partitions", "zip-mismatch");
      return toArray(f((await this.partition(i)).values(), (await other.partition(i)).values()));
    });
  }

  zipWithIndex() {
    const lengths = once(() => this.eachPartition((xs) => xs.length));
    return this.each(async (xs, i) => {
      const first = i === 0 ? 0 : (await lengths()).slice(0, i).reduce((a, b) => a + b);
      return xs.map((x, at) => [x, first + at]);
    });
  }

  zipWithUniqueId() {
    return this.each((xs, i) => xs.map((x, at) => [x, at * this.partitions + i]));
  }

  coalesce(numPartitions: number, shuffle = false): RDD<T> {
    if (shuffle) return (this as unknown as RDD<T>).repartition(numPartitions);
    const all = Array.from({ length: this.partitions }, (_, i) => i);
    const groups = slices(all, Math.min(partitionCount(numPartitions), this.partitions));
    return this.derive(groups.length, async (i) => {
      const parts: T[][] = [];
      for (const parent of groups[i]) parts.push(await this.partition(parent));
      return parts.flat();
    });
  }

  pipe(command: string | readonly string[], { env, checkCode = true, header, format = asLine }: PipeOptions<T> = {}) {
    const words = (text: string) => text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
    const unquote = (word: string) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2");
    const [program, ...args] = typeof command === "string" ? words(command).map(unquote) : command;
    return this.each((xs) => {
      const input = [...(header?.() ?? []), ...xs.map((x) => format(x))].map((line) => `${line}\n`).join("");
      const child = spawnSync(program, args, { input, env: { ...process.env, ...env }, encoding: "utf8" });
      demand(
        child.status === 0 || (child.status !== null && !checkCode),
        `${program} failed: ${child.stderr}`,
        "pipe-failed",
      );
      return splitLines(child.stdout);
    });
  }

  keys() {
    return this.map((x) => asPair(x)[0]);
  }

  values() {
    return this.map((x) => asPair(x)[1]);
  }

  mapValues<U>(f: (value: any) => U) {
    return this.flatMapValues((value) => [f(value)]);
  }

  flatMapValues<U>(f: (value: any) => Iterable<U>) {
    return this.each((xs) => xs.map(asPair).flatMap(([key, value]) => [...f(value)].map((u) => [key, u])), true);
  }

  filterByRange(lower: unknown, upper: unknown) {
    return this.filter((x) => compare(lower, asPair(x)[0]) <= 0 && compare(asPair(x)[0], upper) <= 0);
  }
}
