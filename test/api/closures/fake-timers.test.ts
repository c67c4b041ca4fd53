import { afterAll, afterEach, expect, test, vi } from "vitest";
import { Context } from "rddc";

const sc = new Context({ master: "local[1]", maxAttempts: 1 });
afterAll(() => sc.stop());
afterEach(() => void vi.useRealTimers());

test.each([
  ["useFakeTimers", () => vi.useFakeTimers({ now: 5000, toFake: ["Date"] })],
  ["setSystemTime", () => vi.setSystemTime(5000)],
])("a date made under %s travels as a plain one", async (_name, fake) => {
  fake();
  const now = new Date();
  const ages = sc.parallelize([{ at: new Date(1000) }], 1).map(({ at }) => [at.toISOString(), +now - +at]);
  expect(await ages.collect()).toEqual([["1970-01-01T00:00:01.000Z", 4000]]);
});
