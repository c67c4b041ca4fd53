import { Context, type RDD } from "rddc";

export class Analytics {
  private readonly stop = new Set(["a"]);
  private readonly rejected;
  constructor(private readonly sc: Context, private readonly options: { min: number }) {
    this.rejected = sc.longAccumulator();
  }
  private isWord(word: string) { return !this.stop.has(word); }
  words(lines: RDD<string>) {
    const { min } = this.options;
    return lines.filter((w) => { this.rejected.add(1); return w.length > min && !this.stop.has(w); });
  }
  viaMethod(lines: RDD<string>) {
    return lines.filter((w) => this.isWord(w)); // ! whole-object-capture
  }
  viaSelf(lines: RDD<string>) {
    const self = this;
    return lines.filter((w) => self.stop.has(w));
  }
  tooEarly(lines: RDD<string>) {
    return lines.filter(() => this.rejected.value < 10); // ! accumulator-read
  }
}
