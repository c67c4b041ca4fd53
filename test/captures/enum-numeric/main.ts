import type { Context } from "rddc";

enum Level {
  Low = 1,
  Middle,
  High = Middle * 2,
}

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map((n) => [Level[n], n >= Level.High]);
