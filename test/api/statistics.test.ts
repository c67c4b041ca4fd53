import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { upTo, useContext } from "./helpers.js";

const { sc } = useContext();

/** Within four standard deviations. */
function expectNear(actual: number, mean: number, variance: number) {
  expect(Math.abs(actual - mean)).toBeLessThan(4 * Math.sqrt(variance));
}

/** Pearson's statistic for equally likely outcomes has mean k - 1 and variance 2(k - 1). */
function expectUniform(outcomes: number[], kinds: number) {
  const expected = outcomes.length / kinds;
  const counts = upTo(kinds).map((kind) => outcomes.filter((outcome) => outcome === kind).length);
  const statistic = counts.reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0);
  expectNear(statistic, kinds - 1, 2 * (kinds - 1));
}

describe("sampling", () => {
  const size = 40_000;
  const numbers = sc.range(0, size, 1, 4);

  test("without replacement keeps each element by chance, alike for one seed", async () => {
    const kept = await numbers.sample(false, 0.1, 1).collect();
    expectNear(kept.length, size * 0.1, size * 0.09);
    expectUniform(
      kept.map((x) => Math.floor(x / 2000)),
      20,
    );
    expect(await numbers.sample(false, 0.1, 1).collect()).toEqual(kept);
    expect([await numbers.sample(false, 0).count(), await numbers.sample(false, 1).count()]).toEqual([0, size]);
  });

  test("with replacement repeats by a Poisson law", async () => {
    const repeats = await numbers.sample(true, 2, 1).countByValue();
    const chances = [2, 2, 4 / 3].map((factor) => factor * Math.exp(-2));
    chances.forEach((chance, at) => {
      const times = [...repeats.values()].filter((count) => count === at + 1).length;
      expectNear(times, size * chance, size * chance * (1 - chance));
    });
  });

  test("is unrelated between neighbouring partitions and seeds", async () => {
    const positions = async (seed: number) =>
      (await numbers.sample(false, 0.5, seed).glom().collect()).map((part) => new Set(part.map((x) => x % 10_000)));
    const [[a, b], [c]] = [await positions(1), await positions(2)];
    for (const [one, other] of [
      [a, b],
      [a, c],
      [b, c],
    ]) {
      expectNear([...one].filter((x) => other.has(x)).length, 2500, 1875);
    }
  });

  test("fixes a default seed when the RDD is made", async () => {
    const sample = numbers.sample(false, 0.01);
    expect(await sample.collect()).toEqual(await sample.collect());
    expect(await sample.collect()).not.toEqual(await numbers.sample(false, 0.01).collect());
  });

  test("randomSplit deals out each element once", async () => {
    const parts = await Promise.all(numbers.randomSplit([1, 0, 3], 5).map((part) => part.collect()));
    expectNear(parts[0].length, size / 4, (size * 3) / 16);
    expect(parts[1]).toEqual([]);
    expect(parts.flat().sort((a, b) => a - b)).toEqual(upTo(size));
  });

  test("sampleByKey has a fraction for each key", async () => {
    const fractions = new Map(upTo(2).map((kind) => [[kind], 0.1 + 0.4 * kind]));
    const pairs = numbers.keyBy((x): number[] => [x % 2]);
    const counts = await pairs.sampleByKey(false, fractions, 3).countByKey();
    expectNear(counts.get([0])!, 2000, 1800);
    expectNear(counts.get([1])!, 10_000, 5000);
  });

  test("takeSample is uniform over uneven partitions, and in random order", async () => {
    const uneven = sc.union([sc.range(0, 9000, 1, 1), sc.range(9000, 10_000, 1, 3)]);
    for (const withReplacement of [false, true]) {
      const drawn = await uneven.takeSample(withReplacement, 2000, 11);
      expect(drawn).toHaveLength(2000);
      expect(new Set(drawn).size === 2000).toBe(!withReplacement);
      for (const part of [drawn, drawn.slice(0, 300)]) {
        expectUniform(
          part.map((x) => Math.floor(x / 500)),
          20,
        );
      }
      expect(await uneven.takeSample(withReplacement, 2000, 11)).toEqual(drawn);
    }
    expect((await sc.range(5).takeSample(false, 9)).sort()).toEqual(upTo(5));
    expect(await sc.range(1).takeSample(true, 3)).toEqual([0, 0, 0]);
  });
});

describe("statistics", () => {
  test("keep a small variance beside a large mean", async () => {
    const stats = await sc
      .parallelize(
        [4, 7, 13, 16].map((x) => x + 1e12),
        3,
      )
      .stats();
    expect(stats).toMatchObject({ count: 4, mean: 1e12 + 10, min: 1e12 + 4, max: 1e12 + 16 });
    expect([stats.variance, stats.sampleVariance]).toEqual([expect.closeTo(22.5, 3), expect.closeTo(30, 3)]);
  });

  test("keep the mean through cancellation, overflow and infinity", async () => {
    const meanOf = (values: number[]) => sc.parallelize(values, 2).mean();
    expect(await meanOf([1e16, 1, 1, -1e16])).toBe(0.5);
    expect(await meanOf([1e308, 1e308, 1e308])).toBe(1e308);
    expect(await meanOf([1, Infinity, 2, 3])).toBe(Infinity);
    expect(await sc.parallelize([1]).sampleStdev()).toBeNaN();
  });

  test("a histogram's last bucket holds the greatest number", async () => {
    const tenths = sc.range(0, 11).map((x) => x / 10);
    expect((await tenths.histogram(10)).counts).toEqual([1, 1, 1, 1, 1, 1, 1, 1, 1, 2]);
    expect(await sc.parallelize([-1e308, 1e308]).histogram(2)).toEqual({ edges: [-1e308, 0, 1e308], counts: [1, 1] });
  });
});

describe("countApproxDistinct", () => {
  test("is exact for small sets, by its sparse form", async () => {
    for (const size of [1, 10, 100, 2000]) {
      const repeated = sc.range(0, 3 * size, 1, 3).map((x) => [x % size, "key"]);
      expect(await repeated.countApproxDistinct(0.01)).toBe(size);
    }
  });

  test.for([300, 1500, 20_000])("errs by about relativeSD, with no bias, at %i values", async (size) => {
    const keys = 40;
    const pairs = sc.range(0, keys * size, 1, 3).map((x) => [x % keys, x % 3 === 0 ? `value ${x}` : x]);
    const errors = await pairs
      .countApproxDistinctByKey(0.05)
      .map(([, estimate]) => estimate / size - 1)
      .stats();
    expectNear(errors.mean, 0, 0.05 ** 2 / keys);
    expect(errors.stdev).toBeLessThan(0.06);
  });

  test("does not depend on the partitions", async () => {
    const estimates = [1, 7].map((partitions) =>
      sc.range(0, 5000, 1, partitions).countApproxDistinct({ p: 10, sp: 20 }),
    );
    const [whole, merged] = await Promise.all(estimates);
    expect(merged).toBe(whole);
    expectNear(await sc.range(5000).countApproxDistinct({ p: 10, sp: 0 }), 5000, (5000 * 0.033) ** 2);
  });
});

describe("an action with a time limit", () => {
  const numbers = sc.range(0, 4000, 1, 40);

  test("is exact if it finishes", async () => {
    expect(await numbers.countApprox(60_000)).toEqual({
      value: 4000,
      low: 4000,
      high: 4000,
      confidence: 1,
      complete: true,
    });
    expect(await numbers.sumApprox(60_000)).toMatchObject({ value: 7_998_000, complete: true });
    expect(await numbers.meanApprox(Infinity)).toMatchObject({ value: 1999.5, complete: true });
    expect((await numbers.keyBy((x) => [x % 2]).countByKeyApprox(60_000)).get([1])?.value).toBe(2000);
  });

  test("otherwise gives bounds that hold the truth", async () => {
    const stuck = numbers.mapPartitionsWithIndex(async (index, xs) => (index === 7 ? sleep(60_000, xs) : xs));
    const { value, low, high, complete } = await stuck.sumApprox(1500, 0.999);
    expect(complete).toBe(false);
    expect([low < 7_998_000, 7_998_000 < high, high - low < value]).toEqual([true, true, true]);
  });

  test("claims nothing when even the planning takes too long", async () => {
    const sorted = numbers.mapAsync((x) => sleep(60_000, x)).sortBy(Number);
    expect(await sorted.countApprox(50)).toEqual({
      value: 0,
      low: 0,
      high: Infinity,
      confidence: 0.95,
      complete: false,
    });
  });
});
