import type { Context } from "rddc";

const error = "outer";
const rows = 2;

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map((n) => {
    rows: for (let row = 0; row < rows; row++) {
      try {
        if (row < n) throw new Error("inner");
      } catch (error) {
        if (n > 3) return (error as Error).message;
        continue rows;
      }
    }
    return error;
  });
