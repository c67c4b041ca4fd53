import { benchmark } from "../../peers/rddc.js";

await benchmark((sc, lineitem) =>
  sc
    .textFile(lineitem)
    .map((line) => line.split("|"))
    .filter((f) => f[10] <= "1998-09-02")
    .map((f) => {
      const discounted = Number(f[5]) * (1 - Number(f[6]));
      return [
        [f[8], f[9]],
        [Number(f[4]), Number(f[5]), discounted, discounted * (1 + Number(f[7])), Number(f[6]), 1],
      ];
    })
    .reduceByKey((a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3], a[4] + b[4], a[5] + b[5]])
    .map(([key, s]) => [key[0], key[1], s[0], s[1], s[2], s[3], s[0] / s[5], s[1] / s[5], s[4] / s[5], s[5]])
    .collect(),
);
