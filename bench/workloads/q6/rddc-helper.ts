import { benchmark } from "../../peers/rddc.js";
import { parseLineItem } from "../line-item.js";

await benchmark(async (sc, lineitem) => {
  const revenue = await sc
    .textFile(lineitem)
    .map(parseLineItem)
    .filter((item) => item.shipDate >= "1994-01-01" && item.shipDate < "1995-01-01")
    .filter((item) => item.discount >= 0.05 && item.discount <= 0.07 && item.quantity < 24)
    .map((item) => item.price * item.discount)
    .sum();
  return [[revenue]];
});
