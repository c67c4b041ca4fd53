import type { Context } from "rddc";

class Reading {
  constructor(readonly value: number) {}
  double() {
    return this.value * 2;
  }
}

export default async function (sc: Context) {
  const readings = sc
    .parallelize([1, 2, 3, 4], 2)
    .map((n) => new Reading(n))
    .cache();
  await readings.count();
  return readings.map((reading) => reading.double());
}
