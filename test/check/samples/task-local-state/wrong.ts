import { Context } from "rddc";

const sc = new Context();
const patterns = new Map<string, RegExp>();
const matches = sc.parallelize(["a+", "b", "a+"]).filter((source) => {
  if (!patterns.has(source)) patterns.set(source, new RegExp(source)); // reported
  return patterns.get(source)!.test("aa");
});
console.log(await matches.count());
