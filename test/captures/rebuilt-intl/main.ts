import type { Context } from "rddc";

const money = new Intl.NumberFormat("en-US", { style: "currency", currency: "USD" });
const day = new Intl.DateTimeFormat("en-US", { dateStyle: "long", timeZone: "UTC" });

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map(money.format)
    .map((text) => `${text} on ${day.format(0)}`);
