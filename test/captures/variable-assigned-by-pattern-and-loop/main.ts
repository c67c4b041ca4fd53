import type { Context } from "rddc";

let low = 0,
  high = 0,
  last = 0;
function load(n: number) {
  [low, { high }] = [n, { high: n * 2 }];
  for (last of [low, high]) low++;
}
const read = () => [low, high, last];

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map((n) => {
    load(n);
    return read();
  });
