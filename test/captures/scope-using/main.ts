import type { Context } from "rddc";

export default async function (sc: Context) {
  using guard = { factor: 3, [Symbol.dispose]() {} };
  return sc.parallelize([1, 2, 3, 4], 2).map((n) => {
    const log: number[] = [];
    {
      using _inner = { [Symbol.dispose]: () => void log.push(n * guard.factor) };
    }
    return log;
  });
}
