import { Context } from "rddc";

const sc = new Context();
const patterns = sc.perExecutor(() => new Map<string, RegExp>());
const matches = sc.parallelize(["a+", "b", "a+"]).filter((source) => {
  if (!patterns.value.has(source)) patterns.value.set(source, new RegExp(source));
  return patterns.value.get(source)!.test("aa");
});
console.log(await matches.count());
