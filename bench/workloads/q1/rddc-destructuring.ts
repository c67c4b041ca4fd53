import { benchmark } from "../../peers/rddc.js";

await benchmark((sc, lineitem) =>
  sc
    .textFile(lineitem)
    .map((line) => line.split("|"))
    .filter(([, , , , , , , , , , shipDate]) => shipDate <= "1998-09-02")
    .map(([, , , , quantity, price, discount, tax, flag, status]) => {
      const discounted = +price * (1 - +discount);
      return [
        [flag, status],
        [+quantity, +price, discounted, discounted * (1 + +tax), +discount, 1],
      ];
    })
    .reduceByKey(([q1, p1, d1, c1, r1, n1], [q2, p2, d2, c2, r2, n2]) => [
      q1 + q2,
      p1 + p2,
      d1 + d2,
      c1 + c2,
      r1 + r2,
      n1 + n2,
    ])
    .map(([[flag, status], [quantity, price, discounted, charge, discount, count]]) => {
      const means = [quantity / count, price / count, discount / count];
      return [flag, status, quantity, price, discounted, charge, ...means, count];
    })
    .collect(),
);
