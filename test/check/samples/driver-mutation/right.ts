import { Context } from "rddc";

const sc = new Context();
const blank = sc.accumulator(0, "blank");
await sc.parallelize(["a", "", "b"]).foreach((line) => {
  if (line === "") blank.add(1);
});
console.log(blank.value);
