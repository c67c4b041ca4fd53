// Actions that fetch or visit elements.
import { asPair } from "../../runtime/arguments.js";
import type { Action } from "../../runtime/driver/action.js";
import { iterateLocally } from "../../runtime/driver/local-iterator.js";
import { copyOf, toMap } from "../../runtime/driver/results.js";
import { take, takeSample } from "../../runtime/driver/take.js";
import { RddcError } from "../../runtime/errors.js";
import { Call } from "../../runtime/plan/call.js";
import { partitionOfKey } from "../../runtime/plan/layouts.js";
import type { Pair } from "../types.js";
import { seedOf } from "./arguments.js";
import { Joins } from "./joins.js";
import type { RDD } from "./rdd.js";

/** A Map holds no more. */
const MAX_SAMPLE = 2 ** 23;

export abstract class Actions<out T> extends Joins<T> {
  /**
   * All the elements, in partition order. They must fit in `maxResultSize`.
   * @example await sc.range(3).collect() // [0, 1, 2]
   */
  collect(): Action<T[]> {
    return this.act("collect", () => (dataset, run) => run.collect<T>(dataset));
  }

  /**
   * Streams in partition order, in bounded memory: a partition is computed when it is reached.
   * @example for await (const line of lines.toLocalIterator()) console.log(line);
   */
  toLocalIterator(): AsyncIterableIterator<T> {
    return iterateLocally(this.context.engine, new Call("toLocalIterator"), this.lineage);
  }

  /**
   * The same as `toLocalIterator`.
   * @example for await (const line of lines) console.log(line);
   */
  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    return this.toLocalIterator();
  }

  /**
   * How many elements there are.
   * @example await lines.count()
   */
  count(): Action<number> {
    return this.act("count", () => async (dataset, run) => {
      return (await run.collect<number>(dataset.count())).reduce((total, count) => total + count, 0);
    });
  }

  /**
   * Whether there is no element. It stops at the first one.
   * @example await errors.isEmpty()
   */
  isEmpty(): Action<boolean> {
    return this.act("isEmpty", () => async (dataset, run) => {
      return (await take(run, dataset.asKeys().values(), 1)).length === 0;
    });
  }

  /**
   * The first element. An error if there is none.
   * @example const header = await lines.first();
   */
  first(): Action<T> {
    return this.act("first", (call) => async (dataset, run) => onlyResult(call, await take<T>(run, dataset, 1)));
  }

  /**
   * The first `n` elements. It reads no more partitions than it needs to.
   * @example await lines.take(5)
   */
  take(n: number): Action<T[]> {
    return this.act("take", (call) => {
      const count = sizeOf(call, n);
      return (dataset, run) => take<T>(run, dataset, count);
    });
  }

  /**
   * `n` elements drawn at random, in random order. Without replacement, no more than there are.
   * @example const centres = await points.takeSample(false, 3, 42);
   */
  takeSample(withReplacement: boolean, n: number, seed?: number): Action<T[]> {
    return this.act("takeSample", (call) => {
      call.boolean("withReplacement", withReplacement);
      call.that("n", n, call.integer("n", n, 0) <= MAX_SAMPLE, `at most ${MAX_SAMPLE} (for more, use sample)`);
      const draw = { withReplacement, count: n, seed: seedOf(call, seed) };
      return (dataset, run) => takeSample<T>(run, dataset, draw);
    });
  }

  /**
   * Calls `f` with each element, on the workers, and awaits a promise that it returns.
   * @example await lines.foreach((line) => characters.add(line.length));
   */
  foreach(f: (x: T) => unknown): Action<void> {
    return this.act("foreach", (call) => {
      const fn = call.asyncTask("f", f);
      return async (dataset, run) => void (await run.collect(dataset.foreach(fn)));
    });
  }

  /**
   * Calls `f` with each partition, on the workers, and awaits a promise that it returns.
   * @example await rows.foreachPartition((batch) => database.value.insert([...batch]));
   */
  foreachPartition(f: (xs: IterableIterator<T>) => unknown): Action<void> {
    return this.act("foreachPartition", (call) => {
      const fn = call.builtin("visitPartition", call.callable("f", f) as () => unknown);
      return async (dataset, run) => void (await run.collect(dataset.partitions(fn)));
    });
  }

  /**
   * The pairs, as a Map that finds its keys by value. Of a repeated key, the last value stays.
   * @example (await counts.collectAsMap()).get("whale")
   */
  collectAsMap<K, V>(this: RDD<Pair<K, V>>): Action<Map<K, V>> {
    return this.act("collectAsMap", (call) => async (dataset, run) => {
      const elements = await run.collect(dataset);
      return toMap(
        elements.map((element) => asPair(call, element) as Pair<K, V>),
        call,
      );
    });
  }

  /**
   * The values of one key. With a partitioner, it reads only that key's partition.
   * @example await links.lookup("index.html")
   */
  lookup<K, V>(this: RDD<Pair<K, V>>, key: K): Action<V[]> {
    return this.act("lookup", (call) => {
      const fn = call.builtin("keyIs", call.origin, key);
      const wanted = copyOf(key);
      return (dataset, run) => {
        const partitions = dataset.layout && [partitionOfKey(dataset.layout, wanted)];
        return run.collect<V>(dataset.step({ kind: "filter", fn }).values(), { partitions });
      };
    });
  }
}

/** How many elements an action is asked for. @internal */
export function sizeOf(call: Call, n: number): number {
  return n === Infinity ? Number.MAX_SAFE_INTEGER : call.integer("n", n, 0);
}

/** @internal */
export function onlyResult<T>(call: Call, results: readonly T[]): T {
  if (results.length > 0) return results[0];
  throw new RddcError(
    "empty-rdd",
    `${call.method} at ${call.site} needs an element, but the RDD is empty. Check isEmpty() first, or use take or fold.`,
  );
}
