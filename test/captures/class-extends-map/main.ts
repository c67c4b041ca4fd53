import type { Context } from "rddc";

class Counter extends Map<string, number> {
  count(key: string) {
    return this.set(key, (this.get(key) ?? 0) + 1);
  }
}

export default (sc: Context) =>
  sc.parallelize(["red fox", "Blue Whale", "owl"], 2).aggregate(
    new Counter(),
    (counter, word) => counter.count(word.includes(" ") ? "phrase" : "word"),
    (a, b) => new Counter([...a, ...b]),
  );
