import type { Context } from "rddc";

function* upTo(limit: number) {
  for (let i = 0; i < limit; i += step) yield i;
}
const step = 2;

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .flatMap(upTo)
    .mapPartitions(function* (items) {
      for (const item of items) yield* upTo(item + 1);
    });
