import { benchmark } from "../../peers/rddc.js";
import { parseLineItem } from "../line-item.js";

await benchmark((sc, lineitem) =>
  sc
    .textFile(lineitem)
    .map(parseLineItem)
    .filter((item) => item.shipDate <= "1998-09-02")
    .map((item) => [
      { flag: item.returnFlag, status: item.lineStatus },
      {
        quantity: item.quantity,
        price: item.price,
        discounted: item.price * (1 - item.discount),
        charge: item.price * (1 - item.discount) * (1 + item.tax),
        discount: item.discount,
        count: 1,
      },
    ])
    .reduceByKey((a, b) => ({
      quantity: a.quantity + b.quantity,
      price: a.price + b.price,
      discounted: a.discounted + b.discounted,
      charge: a.charge + b.charge,
      discount: a.discount + b.discount,
      count: a.count + b.count,
    }))
    .map(([key, sum]) => {
      const means = [sum.quantity / sum.count, sum.price / sum.count, sum.discount / sum.count];
      return [key.flag, key.status, sum.quantity, sum.price, sum.discounted, sum.charge, ...means, sum.count];
    })
    .collect(),
);
