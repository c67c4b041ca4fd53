import type { Context } from "rddc";

class Report {
  private readonly percent: Intl.NumberFormat;
  constructor(digits: number) {
    this.percent = new Intl.NumberFormat("en", { style: "percent", minimumFractionDigits: digits });
  }
  show(n: number) {
    return this.percent.format(1 / n);
  }
}
const report = new Report(1);

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map((n) => report.show(n));
