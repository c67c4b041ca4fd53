import { benchmark } from "../../peers/rddc.js";

await benchmark(async (sc, lineitem) => {
  const revenue = await sc
    .textFile(lineitem)
    .map((line) => {
      const [, , , , quantity, price, discount, , , , shipDate] = line.split("|");
      return [shipDate, +quantity, +price, +discount];
    })
    .filter(([shipDate]) => shipDate >= "1994-01-01" && shipDate < "1995-01-01")
    .filter(([, quantity, , discount]) => discount >= 0.05 && discount <= 0.07 && quantity < 24)
    .map(([, , price, discount]) => price * discount)
    .sum();
  return [[revenue]];
});
