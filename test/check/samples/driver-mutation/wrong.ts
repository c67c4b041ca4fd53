import { Context } from "rddc";

const sc = new Context();
let blank = 0;
await sc.parallelize(["a", "", "b"]).foreach((line) => {
  if (line === "") blank++; // reported
});
console.log(blank);
