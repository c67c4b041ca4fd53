import type { Context } from "rddc";

export default async (sc: Context) => {
  const names = new Map<number, string>();
  class Row {
    static max = 1;
    constructor(readonly v: number) {}
    get share() {
      return this.v / Row.max;
    }
    get name() {
      return names.get(this.v) ?? "?";
    }
    centred() {
      return this.v - mean;
    }
  }
  const made = sc.parallelize([1, 2, 4]).map((v) => new Row(v));
  const given = sc.parallelize([1, 2, 4].map((v) => new Row(v)));
  const sources = [made, given, made.map((row) => row).cache(), made.repartition(1), made.union(given)];
  for (const rows of sources) Row.max = await rows.map((row) => row.v).max();
  const mean = 2;
  names.set(1, "one");

  const results = [];
  for (const rows of sources) {
    results.push(
      await rows.map((row) => [row.share, row.name, row.centred()]).collect(),
      await rows.map((row) => [row.share, Row.max, row.constructor === Row]).collect(),
      await rows.mapPartitions((all) => [...all].map((row) => row.share)).collect(),
      await rows.aggregate(
        0,
        (sum, row) => sum + row.share,
        (a, b) => a + b,
      ),
      await rows.max((a, b) => Math.abs(a.share - 1) - Math.abs(b.share - 1)),
      await rows.sortBy((row) => -Math.abs(row.centred())).collect(),
    );
  }
  return results;
};
