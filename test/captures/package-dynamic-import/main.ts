import type { Context } from "rddc";

export default async function (sc: Context) {
  const { isLeapYear } = await import("date-fns/isLeapYear");
  return sc
    .parallelize([1, 2, 3, 4], 2)
    .mapAsync(async (n) => [(await import("lodash")).default.padStart(`${n}`, 2), isLeapYear(new Date(2020 + n, 5))]);
}
