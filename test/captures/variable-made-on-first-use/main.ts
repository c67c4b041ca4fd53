import type { Context } from "rddc";

let squares: number[] | undefined;
const prepare = () => void (squares ??= [0, 1, 4, 9, 16]);
const square = (n: number) => squares![n];

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map((n) => {
    prepare();
    return square(n);
  });
