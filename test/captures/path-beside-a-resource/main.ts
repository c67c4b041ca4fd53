import type { Context } from "rddc";

const app = { ready: Promise.resolve(), config: { limits: { max: 2 }, names: ["a", "b"] } };

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .filter((n) => n <= app.config.limits.max)
    .map((n) => app.config.names.at(n - 1));
