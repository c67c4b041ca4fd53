import type { Context } from "rddc";

export default async function (sc: Context) {
  const counts = { odd: sc.accumulator(0), even: sc.accumulator(0) };
  const note = (n: number) => counts[n % 2 ? "odd" : "even"].add(n);
  await sc.parallelize([1, 2, 3, 4], 2).foreach(note);
  return [counts.odd.value, counts.even.value];
}
