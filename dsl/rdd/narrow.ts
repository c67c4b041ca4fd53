// Transformations of one RDD that need no shuffle. No transformation runs a job or blocks.
import type { PipeCommand } from "../../runtime/builtins/pipe.js";
import { Call } from "../../runtime/plan/call.js";
import { indexes } from "../../runtime/plan/dataset.js";
import type { Step, TaskFunction } from "../../runtime/plan/stage.js";
import type { Element, Produced } from "../types.js";
import { checkFraction, seedOf, wordsOf } from "./arguments.js";
import { Persistence } from "./persistence.js";
import type { RDD } from "./rdd.js";

const DEFAULT_CONCURRENCY = 16;

export abstract class NarrowTransformations<out T> extends Persistence {
  /**
   * Applies `f` to each element.
   * @example lines.map((line) => line.length)
   */
  map<U extends Element>(f: (x: T) => U): RDD<U> {
    return this.applyStep("map", f);
  }

  /**
   * Applies an async `f` to each element, several at a time. Keeps order. `concurrency` is for each task; default 16.
   * @example urls.mapAsync(async (url) => (await fetch(url)).status, { concurrency: 4 })
   */
  mapAsync<U extends Element>(f: (x: T) => Promise<U>, options: { concurrency?: number } = {}): RDD<U> {
    const call = new Call("mapAsync");
    const { concurrency = DEFAULT_CONCURRENCY } = call.object("options", options);
    if (concurrency !== Infinity) call.integer("concurrency", concurrency, 1);
    const fn = call.builtin("mapAsync", call.callable("f", f) as (x: unknown) => unknown, concurrency);
    return this.derive(call, ([input]) => input.stream(fn));
  }

  /**
   * Keeps the elements that pass a type guard, and narrows their type.
   * @example rows.filter((row): row is Row => row !== null)
   */
  filter<S extends T>(f: (x: T) => x is S): RDD<S>;
  /**
   * Keeps the elements for which `f` is truthy.
   * @example lines.filter((line) => line.includes("ERROR"))
   */
  filter(f: (x: T) => unknown): RDD<T>;
  filter(f: (x: T) => unknown): RDD<T> {
    return this.applyStep("filter", f);
  }

  /**
   * Replaces each element with all those that `f` gives for it.
   * @example lines.flatMap((line) => line.split(" "))
   */
  flatMap<U extends Element>(f: (x: T) => Iterable<U>): RDD<U> {
    return this.applyStep("flatMap", f);
  }

  /**
   * Calls `f`, which may be async or a generator, once for each partition. Pass `preservesPartitioning` only if it
   * leaves keys as they are.
   * @example
   * numbers.mapPartitions(function* (xs) {
   *   let total = 0;
   *   for (const x of xs) yield (total += x);
   * })
   */
  mapPartitions<U extends Element>(
    f: (xs: IterableIterator<T>) => Produced<U>,
    preservesPartitioning: boolean = false,
  ): RDD<U> {
    const call = new Call("mapPartitions");
    return this.#withPartitions(call, call.asyncTask("f", f), preservesPartitioning);
  }

  /**
   * As `mapPartitions`, with the partition's index.
   * @example lines.mapPartitionsWithIndex((index, xs) => [[index, [...xs].length]])
   */
  mapPartitionsWithIndex<U extends Element>(
    f: (index: number, xs: IterableIterator<T>) => Produced<U>,
    preservesPartitioning: boolean = false,
  ): RDD<U> {
    const call = new Call("mapPartitionsWithIndex");
    const fn = call.builtin("withPartitionIndex", call.callable("f", f) as () => unknown);
    return this.#withPartitions(call, fn, preservesPartitioning);
  }

  /**
   * Makes each partition one array.
   * @example await sc.range(0, 4, 1, 2).glom().collect() // [[0, 1], [2, 3]]
   */
  glom(): RDD<T[]> {
    const call = new Call("glom");
    const combiner = { kind: "fold", zero: call.value("zero", []), add: call.builtin("append") } as const;
    return this.derive(call, ([input]) => input.aggregate(combiner));
  }

  /**
   * Pairs each element with a key: x becomes [f(x), x].
   * @example users.keyBy((user) => user.id)
   */
  keyBy<K extends Element>(f: (x: T) => K): RDD<[K, T]> {
    return this.applyStep("keyBy", f);
  }

  /**
   * Keeps each element with the chance `fraction`; with replacement, that many times on average.
   * @example lines.sample(false, 0.01, 42)
   */
  sample(withReplacement: boolean, fraction: number, seed?: number): RDD<T> {
    const call = new Call("sample");
    checkFraction(call, "fraction", fraction, call.boolean("withReplacement", withReplacement));
    const step: Step = withReplacement
      ? { kind: "flatMap", fn: call.builtin("poisson", seedOf(call, seed), fraction) }
      : { kind: "filter", fn: call.builtin("bernoulli", seedOf(call, seed), 0, fraction) };
    return this.derive(call, ([input]) => input.step(step).laidOut(input.layout));
  }

  /**
   * Deals the elements out at random, in proportion to `weights`. Each goes to exactly one part.
   * @example const [training, test] = points.randomSplit([0.8, 0.2], 42);
   */
  randomSplit(weights: readonly number[], seed?: number): RDD<T>[] {
    const check = new Call("randomSplit");
    let total = 0;
    const ends = check.array("weights", weights).map((weight) => (total += weight));
    const valid = weights.every((weight) => Number.isFinite(weight) && weight >= 0) && total > 0 && total < Infinity;
    check.that("weights", weights, valid, "numbers of at least 0, with a sum above 0");
    const fixedSeed = seedOf(check, seed);
    return ends.map((end, at) => {
      const call = new Call("randomSplit");
      const fn = call.builtin("bernoulli", fixedSeed, (ends[at - 1] ?? 0) / total, end / total);
      return this.withStep(call, { kind: "filter", fn });
    });
  }

  /**
   * Pairs each element with its position. The first job that needs it also counts the partitions.
   * @example await sc.parallelize(["a", "b"]).zipWithIndex().collect() // [["a", 0], ["b", 1]]
   */
  zipWithIndex(): RDD<[T, number]> {
    const call = new Call("zipWithIndex");
    return this.derive(call, async ([input], planner) => {
      const sizes = await planner.probe<number>(input.count(), indexes(0, input.numPartitions - 1));
      let start = 0;
      const starts = [0, ...sizes.map((size) => (start += size))];
      return input.step({ kind: "map", fn: call.builtin("withIndex", starts) });
    });
  }

  /**
   * Pairs each element with a unique number, with no counting: position in its partition × partitions + partition.
   * @example await sc.parallelize(["a", "b", "c"], 2).zipWithUniqueId().collect() // [["a", 0], ["b", 1], ["c", 3]]
   */
  zipWithUniqueId(): RDD<[T, number]> {
    const call = new Call("zipWithUniqueId");
    return this.derive(call, ([input]) =>
      input.step({ kind: "map", fn: call.builtin("withUniqueId", input.numPartitions) }),
    );
  }

  /**
   * Sends each partition through a process of its own, an element a line, and gives the lines that it prints.
   * No shell: a string is split into words, with quotes honoured. `env` adds to the environment; `header` gives lines
   * to send first; `format` makes an element's line. An exit code other than 0 fails the task, unless `checkCode` is false.
   * @example lines.pipe("tr a-z A-Z")
   */
  pipe(
    command: string | readonly string[],
    options: {
      env?: Record<string, string>;
      checkCode?: boolean;
      header?: () => Iterable<string>;
      format?: (x: T) => string;
    } = {},
  ): RDD<string> {
    const call = new Call("pipe");
    const { env = {}, checkCode = true, header, format } = call.object("options", options);
    const fn = call.builtin("pipe", {
      words: wordsOf(call, command),
      env: { ...call.object("env", env) },
      checkCode: call.boolean("checkCode", checkCode),
      header: header && call.synchronous("header", header),
      format: format && (call.synchronous("format", format) as PipeCommand["format"]),
    });
    return this.derive(call, ([input]) => input.stream(fn));
  }

  /** A method that is one step, of the same name, with the user's function. @internal */
  applyStep<U>(kind: Extract<Step, { fn: unknown }>["kind"], f: unknown): RDD<U> {
    const call = new Call(kind);
    return this.withStep(call, { kind, fn: call.task("f", f) });
  }

  /** @internal */
  withStep<U>(call: Call, step: Step): RDD<U> {
    return this.derive(call, ([input]) => input.step(step));
  }

  #withPartitions<U>(call: Call, fn: TaskFunction, preservesPartitioning: boolean): RDD<U> {
    call.boolean("preservesPartitioning", preservesPartitioning);
    return this.derive(call, ([input]) =>
      input.partitions(fn).laidOut(preservesPartitioning ? input.layout : undefined),
    );
  }
}
