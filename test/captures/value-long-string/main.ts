import type { Context } from "rddc";

const text = "abc".repeat(40_000);

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map((n) => text[n])
    .map((letter) => text.lastIndexOf(letter));
