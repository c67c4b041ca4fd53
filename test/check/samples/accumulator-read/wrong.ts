import { Context } from "rddc";

const sc = new Context();
const total = sc.accumulator(0);
const shares = sc.range(1, 5).map((x) => {
  total.add(x);
  return x / total.value; // reported
});
console.log(await shares.collect());
