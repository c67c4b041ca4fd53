import type { RDD } from "rddc";

export async function histogram(values: RDD<number>) {
  const bins = new Array<number>(10).fill(0);
  await values.foreach((v) => bins[Math.floor(v * 10)]++); // ! driver-mutation
  return bins;
}
export async function extremes(values: RDD<number>) {
  let min = Infinity;
  let max = -Infinity;
  await values.foreachPartition((vs) => {
    for (const v of vs) {
      if (v < min) min = v; // ! driver-mutation
      max = Math.max(max, v); // ! driver-mutation
    }
  });
  return { min, max };
}
export async function collectInto(values: RDD<number>, out: number[]) {
  await values.foreach((v) => out.push(v)); // ! driver-mutation
}
export let processed = 0;
export const count = (values: RDD<number>) => values.foreach(() => processed++); // ! task-local-state
