import type { Context } from "rddc";
import { setTimeout as sleep } from "node:timers/promises";

async function slowly(n: number) {
  return sleep(1, n * 2);
}

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .mapAsync(slowly)
    .mapPartitions(async function* (items) {
      for (const item of items) yield await slowly(item);
    });
