import { isEven, plus } from "./even.js";

export const plusOne = plus(1);
export function isOdd(n: number): boolean {
  return n !== 0 && isEven(n - 1);
}
