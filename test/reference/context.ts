import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { copyEach, toArray } from "./dataset.js";
import { demand, partitionCount } from "./errors.js";
import * as files from "./files.js";
import { RDD } from "./rdd.js";
import { accumulator, broadcast, totals } from "./shared.js";
import { copy, registeredClasses, slices } from "./values.js";

type TextOptions = number | { minPartitions?: number; encoding?: string };
interface AccumulatorParam<T> {
  zero(initial: T): T;
  addInPlace(a: T, b: T): T;
}

const textOf = (file: string, options?: TextOptions) =>
  files.readText(file, typeof options === "object" ? options.encoding : undefined);

export class Context {
  readonly defaultParallelism: number;
  readonly chosenParallelism: number | undefined;
  readonly uiUrl = Promise.resolve(undefined);
  /** How to cancel each running action. */
  readonly running = new Set<() => void>();
  nextId = 0;
  checkpointDir: string | undefined;
  #disposals: (() => unknown)[] = [];

  constructor(options: { master?: string; defaultParallelism?: number } = {}) {
    const threads = /^local\[(\d+)]$/.exec(options.master ?? process.env.RDDC_MASTER ?? "")?.[1];
    this.chosenParallelism = options.defaultParallelism;
    this.defaultParallelism = options.defaultParallelism ?? Number(threads ?? availableParallelism());
  }

  parallelize<T>(elements: Iterable<T>, numPartitions = this.defaultParallelism) {
    return this.source(slices(copyEach(elements), partitionCount(numPartitions)), (slice) => slice);
  }

  range(start: number, end?: number, step = 1, numPartitions?: number) {
    demand(step !== 0, "The step must not be 0");
    const [from, to] = end === undefined ? [0, start] : [start, end];
    const numbers = Array.from({ length: Math.ceil((to - from) / step) }, (_, i) => from + i * step);
    return this.parallelize(numbers, numPartitions);
  }

  emptyRDD<T>() {
    return this.source<never, T>([], () => []);
  }

  source<S, T>(splits: readonly S[], read: (split: S) => Iterable<T> | AsyncIterable<T> | Promise<Iterable<T>>) {
    const kept = copyEach(splits);
    return new RDD<T>(this, kept.length, (i) => toArray(read(copy(kept[i]))));
  }

  /** Inputs that are partitioned alike stay so; otherwise their partitions follow one another. */
  union<T>(rdds: readonly RDD<T>[]): RDD<T> {
    const inputs = rdds.filter((rdd) => rdd.partitions > 0);
    const shared = inputs[0]?.partitioner;
    if (shared && inputs.every((rdd) => rdd.partitioner?.equals(shared))) {
      const compute = async (i: number) => (await Promise.all(inputs.map((rdd) => rdd.partition(i)))).flat();
      return new RDD(this, shared.numPartitions, compute, shared);
    }
    const parts = inputs.flatMap((rdd) => Array.from({ length: rdd.partitions }, (_, i) => () => rdd.partition(i)));
    return new RDD(this, parts.length, (i) => parts[i]());
  }

  /** One partition, listed when it is read: how rddc splits files is its own affair. */
  #files<T>(paths: files.Paths, read: (file: string) => T[]) {
    return new RDD(this, 1, async () => files.listFiles(paths).flatMap(read));
  }

  textFile(paths: files.Paths, options?: TextOptions) {
    return this.#files(paths, (file) => files.splitLines(textOf(file, options)));
  }

  wholeTextFiles(paths: files.Paths, options?: TextOptions) {
    return this.#files(paths, (file) => [[file, textOf(file, options)]]);
  }

  binaryFiles(paths: files.Paths) {
    return this.#files(paths, (file) => [[file, new Uint8Array(readFileSync(file))]]);
  }

  csvFile(paths: files.Paths, options: files.CsvOptions & { encoding?: string } = {}) {
    return this.#files(paths, (file) => files.parseCsv(textOf(file, options), options));
  }

  jsonFile(paths: files.Paths, options?: TextOptions) {
    return this.#files(paths, (file) => files.parseJson(textOf(file, options)));
  }

  objectFile(paths: files.Paths) {
    return this.#files(paths, (file) => {
      demand(files.savedElements.has(file), `The reference reads only what it saved, not ${file}`);
      return copyEach(files.savedElements.get(file)!);
    });
  }

  sequenceFile(paths: files.Paths) {
    return this.objectFile(paths);
  }

  parquetFile(paths: files.Paths, { columns }: { columns?: readonly string[] } = {}) {
    const pick = (row: any) => (columns ? Object.fromEntries(columns.map((name) => [name, row[name]])) : row);
    return this.objectFile(paths).map(pick);
  }

  hadoopRDD() {
    return files.needsSpark();
  }

  broadcast<T>(value: T) {
    return broadcast(value);
  }

  perExecutor<T>(create: () => T, dispose?: (value: T) => unknown) {
    let made: [T] | undefined;
    this.#disposals.push(() => made && dispose?.(made[0]));
    return {
      get value() {
        return (made ??= [create()])[0];
      },
    };
  }

  accumulator(initial: any, param?: string | AccumulatorParam<any>, name?: string) {
    if (typeof param !== "object") {
      const add = (sum: number, x: number) => sum + x;
      return accumulator(initial, () => 0, add, param);
    }
    const zero = () => param.zero(copy(initial));
    return accumulator(copy(initial), zero, (sum, x) => param.addInPlace(sum, x), name);
  }

  longAccumulator(name?: string) {
    return totals(BigInt, name);
  }

  doubleAccumulator(name?: string) {
    return totals(Number, name);
  }

  collectionAccumulator<T>(name?: string) {
    const append = (items: T[], item: T) => [...items, item];
    return accumulator([], (): T[] => [], append, name);
  }

  register<A>(custom: A) {
    return custom;
  }

  registerClass(type: { prototype: object }, codec: { encode(value: any): unknown; decode(data: any): unknown }) {
    registeredClasses.set(type.prototype, codec);
  }

  setCheckpointDir(path: string) {
    this.checkpointDir = path;
  }

  cancelAllJobs() {
    for (const cancel of this.running) cancel();
  }

  async stop() {
    this.cancelAllJobs();
    for (const dispose of this.#disposals.splice(0)) await dispose();
  }

  [Symbol.asyncDispose]() {
    return this.stop();
  }
}
