import type { Context } from "rddc";

interface Ring {
  size: number;
  next?: Ring;
}
const ring: Ring = { size: 1 };
ring.next = { size: 2, next: ring };
const follow = (from: Ring, steps: number): Ring => (steps === 0 ? from : follow(from.next!, steps - 1));

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map((n) => [follow(ring, n).size, follow(ring, n) === ring]);
