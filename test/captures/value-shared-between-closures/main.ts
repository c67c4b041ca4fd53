import type { Context } from "rddc";

const marker = { name: "marker" };

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map((n) => [n, marker] as const)
    .map(([n, seen]) => [n, seen === marker]);
