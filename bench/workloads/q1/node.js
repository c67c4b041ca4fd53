import { benchmark, eachLine } from "../../peers/node.js";

await benchmark(async (lineitem) => {
  const groups = new Map();
  await eachLine(lineitem, (line) => {
    const f = line.split("|");
    if (f[10] > "1998-09-02") return;
    const key = f[8] + f[9];
    let sum = groups.get(key);
    if (!sum) groups.set(key, (sum = { quantity: 0, price: 0, discounted: 0, charge: 0, discount: 0, count: 0 }));
    const price = Number(f[5]);
    const discount = Number(f[6]);
    sum.quantity += Number(f[4]);
    sum.price += price;
    sum.discounted += price * (1 - discount);
    sum.charge += price * (1 - discount) * (1 + Number(f[7]));
    sum.discount += discount;
    sum.count++;
  });
  return [...groups].map(([key, { quantity, price, discounted, charge, discount, count }]) => {
    return [...key, quantity, price, discounted, charge, quantity / count, price / count, discount / count, count];
  });
});
