import type { Context } from "rddc";

export default async function (sc: Context) {
  const mode: string = "double";
  switch (mode) {
    case "double":
      function double(n: number) {
        return n * factor;
      }
      const factor = 2;
      return sc.parallelize([1, 2, 3, 4], 2).map(double);
  }
}
