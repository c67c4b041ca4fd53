import type { Context } from "rddc";

const lookUp = (() => {
  const names = ["none", "one", "two"];
  return (n: number) => names[n] ?? "many";
})();

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map(lookUp);
