import type { Context } from "rddc";

export default async (sc: Context) => {
  let centre = sc.broadcast(0);
  class Point {
    constructor(readonly x: number) {}
    offset() {
      return this.x - centre.value;
    }
  }
  const points = sc.parallelize([new Point(1), new Point(3)]).cache();
  const offsets = [];
  for (let round = 1; round <= 3; round++) {
    offsets.push(await points.map((point) => point.offset()).collect());
    await centre.destroy();
    centre = sc.broadcast(round);
  }
  return offsets;
};
