import type { Context } from "rddc";

const offsets = [10, 20];
const scale = 2;

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).flatMap((n) => offsets.map((offset) => [1].map((one) => (n + offset) * scale + one)));
