import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { threadId } from "node:worker_threads";
import { AccumulatorV2, Context, taskContext } from "rddc";
import { describe, expect, test } from "vitest";
import { failureOf, upTo, useContext, useFolder } from "./helpers.js";

const { sc } = useContext();
const folder = useFolder();
const numbers = sc.range(0, 20, 1, 4);

class Longest extends AccumulatorV2<string, string> {
  private word = "";
  get value() {
    return this.word;
  }
  isZero() {
    return this.word === "";
  }
  copy() {
    return Object.assign(new Longest(), this);
  }
  reset() {
    this.word = "";
  }
  add(word: string) {
    if (word.length > this.value.length) this.word = word;
  }
  merge(other: this) {
    this.add(other.value);
  }
}

describe("accumulators", () => {
  test("of every kind add up what the driver and the tasks add", async () => {
    const plain = sc.accumulator(100, "plain");
    const long = sc.longAccumulator();
    const double = sc.doubleAccumulator();
    const list = sc.collectionAccumulator<number>();
    const vector = sc.accumulator([1, 1], {
      zero: (initial) => initial.map(() => 0),
      addInPlace: (a, b) => a.map((x, at) => x + b[at]),
    });
    const longest = sc.register(new Longest(), "longest");
    long.add(2n ** 70n);
    await numbers.foreach((x) => {
      plain.add(x);
      long.add(Number.MAX_SAFE_INTEGER);
      double.add(x / 2);
      list.add(x);
      vector.add([1, x]);
      longest.add("o".repeat(x % 7));
    });
    expect([plain.name, plain.value]).toEqual(["plain", 290]);
    expect([long.sum, long.count]).toEqual([2n ** 70n + 20n * (2n ** 53n - 1n), 21]);
    expect([double.sum, double.count, double.avg]).toEqual([95, 20, 4.75]);
    expect([list.value, vector.value, longest.value]).toEqual([upTo(20), [21, 191], "oooooo"]);
    for (const accumulator of [plain, long, list, vector, longest]) accumulator.reset();
    expect([plain.value, long.count, list.value, vector.value, longest.value]).toEqual([0, 0, [], [0, 0], ""]);
  });

  test("are merged in partition order, whichever task ends first", async () => {
    const order = sc.collectionAccumulator<number>();
    await sc.range(0, 4, 1, 4).foreach(async (x) => {
      if (x === 0) await new Promise((resolve) => setTimeout(resolve, 100));
      order.add(x);
    });
    expect(order.value).toEqual([0, 1, 2, 3]);
  });

  test("do not count a failed attempt", async () => {
    const seen = sc.longAccumulator();
    const flaky = numbers.map((x) => {
      seen.add(1);
      if (x % 5 === 4 && taskContext().attempt < 2) throw new Error("flaky");
      return x;
    });
    await flaky.repartition(2).count();
    expect(seen.value).toBe(20);
  });

  test("do not count the jobs that sample or count first", async () => {
    const seen = sc.longAccumulator();
    const source = () => numbers.map((x) => (seen.add(1), x));
    const actions = [
      () => source().sortBy(Number).collect(),
      () => source().zipWithIndex().collect(),
      () => source().cache().sortBy(Number).zipWithIndex().collect(),
      () => source().distinct().sortBy(Number).collect(),
      () => source().takeSample(false, 3),
      () => source().histogram(2),
    ];
    for (const action of actions) {
      seen.reset();
      await action();
      expect(seen.value).toBe(20);
    }
  });

  test("count again when a second action computes an RDD again", async () => {
    const seen = sc.longAccumulator();
    const rdd = numbers.filter(() => (seen.add(1), true));
    await Promise.all([rdd.count(), rdd.count()]);
    expect(seen.value).toBe(40);
  });

  test("cannot be read or reset in a task", async () => {
    const total: any = sc.longAccumulator("total");
    const longest: any = sc.register(new Longest());
    expect(await failureOf(() => numbers.foreach(() => total.sum))).toMatch(/^accumulator-read: .*"total"/s);
    expect(await failureOf(() => numbers.foreach(() => total.reset()))).toMatch(/^accumulator-read/);
    expect(await failureOf(() => numbers.foreach(() => longest.value))).toMatch(/^accumulator-read/);
  });

  test("of your own must be registered", async () => {
    const forgotten: any = new Longest();
    const failure = await failureOf(() => numbers.foreach(() => forgotten.add("a")));
    expect(failure).toMatch(/^unregistered-accumulator: .*forgotten/s);
  });
});

describe("a broadcast", () => {
  test("holds the value as it was, and is sent again after unpersist", async () => {
    const table = new Map([[1, "one"]]);
    const names = sc.broadcast(table);
    table.set(1, "changed");
    const named = sc.parallelize([1]).map((x) => names.value.get(x));
    expect(await named.collect()).toEqual(["one"]);
    await names.unpersist();
    expect(await named.collect()).toEqual(["one"]);
  });

  test("shares its typed arrays between threads", async () => {
    const weights = sc.broadcast({ values: new Float64Array(10_000).fill(0.5) });
    const seen = numbers.map((x) => [
      weights.value.values[x],
      weights.value.values.buffer instanceof SharedArrayBuffer,
    ]);
    expect(await seen.distinct().collect()).toEqual([[0.5, true]]);
  });

  test("that was destroyed fails only what still needs it", async () => {
    const factor = sc.broadcast(3);
    const scaled = () => numbers.map((x) => x * factor.value);
    const [cached, uncached] = [scaled().cache(), scaled()];
    await cached.count();
    await factor.destroy();
    expect(await cached.sum()).toBe(570);
    for (const use of [() => factor.value, () => scaled().sum(), () => uncached.sum()]) {
      expect(await failureOf(use)).toMatch(/^broadcast-destroyed: .*shared.test.ts/s);
    }
  });
});

describe("perExecutor", () => {
  test("makes its value once on each worker, and disposes of it at the end", async () => {
    const log = join(folder, "disposed");
    const own = new Context({ master: "local[2]" });
    const state = own.perExecutor(
      () => ({ thread: threadId, uses: 0 }),
      async ({ uses }) => appendFileSync(log, `${uses}\n`),
    );
    const used = own.range(0, 8, 1, 8).map(() => [state.value.thread, ++state.value.uses]);
    const uses = await used.union(used).groupByKey().values().collect();
    for (const ofThread of uses) expect(ofThread.toSorted((a, b) => a - b)).toEqual(upTo(ofThread.length + 1).slice(1));
    await own.stop();
    const disposed = readFileSync(log, "utf8").trim().split("\n").map(Number);
    expect(disposed.sort()).toEqual(uses.map(({ length }) => length).sort());
  });

  test("adds to an accumulator on behalf of the running task", async () => {
    const calls = sc.longAccumulator();
    const client = sc.perExecutor(() => ({ call: () => calls.add(1) }));
    await sc.range(0, 8, 1, 8).foreach(() => client.value.call());
    expect(calls.value).toBe(8);
  });

  test("does not keep a promise that rejected", async () => {
    const connection = sc.perExecutor(async () => {
      if (taskContext().attempt === 0) throw new Error("refused");
      return "open";
    });
    expect(await sc.source([0], async () => [await connection.value]).collect()).toEqual(["open"]);
  });
});
