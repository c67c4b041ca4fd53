import { expect, test } from "vitest";
import { Random } from "../../runtime/builtins/random.js";
import { moments, noMoments } from "../../runtime/builtins/statistics.js";
import * as estimates from "../../runtime/driver/estimates.js";

// From the printed tables of Student's t, two-sided.
test.for([
  [0.95, 1, 12.706],
  [0.95, 2, 4.303],
  [0.95, 5, 2.571],
  [0.99, 10, 3.169],
  [0.9, 120, 1.658],
])("the quantile for %f with %i degrees of freedom", ([chance, freedom, expected]) => {
  expect(estimates.studentQuantile(chance, freedom)).toBeCloseTo(expected, 3);
});

test("95% bounds hold about that often, over partitions that differ in size and level", () => {
  const random = new Random(1, 0);
  const add = moments({ partition: 0 }, "test");
  const partitions = Array.from({ length: 60 }, (_, level) =>
    Array.from({ length: 20 + random.below(200) }, () => level + 10 * random.next()).reduce(add, noMoments()),
  );
  const count = partitions.reduce((total, part) => total + part.count, 0);
  const sum = partitions.reduce((total, part) => total + part.sum, 0);
  const trials = 1000;
  const held = [0, 0, 0, 0];
  for (let trial = 0; trial < trials; trial++) {
    const seen = random.shuffle([...partitions]).slice(0, 15);
    const sampleOf = <T>(elements: T[]) => ({ finished: elements.map((x) => [x]), total: 60, confidence: 0.95 });
    const results = [
      [count, estimates.estimateCount(sampleOf(seen.map((part) => part.count)))],
      [
        count,
        estimates.estimateCounts(sampleOf(seen.map((part): [string, number] => ["key", part.count]))).get("key")!,
      ],
      [sum, estimates.estimateSum(sampleOf(seen))],
      [sum / count, estimates.estimateMean(sampleOf(seen))],
    ] as const;
    results.forEach(([truth, { low, high }], at) => (held[at] += Number(low <= truth && truth <= high)));
  }
  for (const times of held) expect(Math.abs(times / trials - 0.95)).toBeLessThan(0.03);
});

test("partitions that agree do not make the bounds exact", () => {
  const { value, low, high } = estimates.estimateCount({
    finished: [[100], [100], [100]],
    total: 10,
    confidence: 0.95,
  });
  expect([value, low < 1000, high > 1000]).toEqual([1000, true, true]);
});

test("one partition, or empty ones, bound nothing from above", () => {
  for (const finished of [[[100]], [[0], [0]]]) {
    const estimate = estimates.estimateCount({ finished, total: 10, confidence: 0.95 });
    expect(estimate).toMatchObject({ low: finished[0][0], high: Infinity });
  }
});
