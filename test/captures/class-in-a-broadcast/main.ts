import type { Context } from "rddc";

class Rate {
  constructor(readonly percent: number) {}
  on(n: number) {
    return (n * this.percent) / 100;
  }
}

export default async function (sc: Context) {
  const rates = sc.broadcast({
    standard: new Rate(50),
    table: Int32Array.of(5, 6),
    round: (n: number) => Math.ceil(n),
  });
  return sc
    .parallelize([1, 2, 3, 4], 2)
    .map((n) => [
      rates.value.round(rates.value.standard.on(n)),
      rates.value.standard instanceof Rate,
      rates.value.table[1],
      rates.value.standard,
    ]);
}
