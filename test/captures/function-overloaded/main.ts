import type { Context } from "rddc";

function size(value: string): number;
function size(value: number[]): number;
function size(value: string | number[]) {
  return value.length;
}

export default (sc: Context) =>
  sc.parallelize(["red fox", "Blue Whale", "owl"], 2).map((word) => size(word) + size([1]));
