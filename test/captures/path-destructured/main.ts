import type { Context } from "rddc";

const app = { pending: Promise.resolve(), scale: 3, unit: { name: "m" } };

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map((n) => {
    const {
      scale,
      unit: { name },
    } = app;
    return n * scale + name;
  });
