import { AccumulatorV2, type Context } from "rddc";

class Longest extends AccumulatorV2<string, string> {
  private best = "";
  get value() {
    return this.best;
  }
  isZero() {
    return this.best === "";
  }
  copy() {
    return Object.assign(new Longest(), { best: this.best });
  }
  reset() {
    this.best = "";
  }
  add(word: string) {
    if (word.length > this.best.length) this.best = word;
  }
  merge(other: this) {
    this.add(other.best);
  }
}

export default async function (sc: Context) {
  const longest = sc.register(new Longest());
  await sc.parallelize(["red fox", "Blue Whale", "owl"], 2).foreach((word) => longest.add(word));
  return longest.value;
}
