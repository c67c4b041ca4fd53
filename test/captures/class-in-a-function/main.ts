import type { Context } from "rddc";

export default async function (sc: Context) {
  const unit = "cm";
  class Length {
    unit = unit;
    constructor(readonly amount: number) {}
  }
  return sc.parallelize([1, 2, 3, 4], 2).map((n) => new Length(n));
}
