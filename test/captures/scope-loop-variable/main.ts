import type { Context } from "rddc";

export default async function (sc: Context) {
  let numbers = sc.parallelize([1, 2, 3, 4], 2);
  for (let power = 1; power <= 3; power++) numbers = numbers.map((n) => n + 10 ** power);
  for (const divisor of [2, 5]) numbers = numbers.map((n) => n / divisor);
  return numbers;
}
