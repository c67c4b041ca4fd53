import type { Context } from "rddc";

function price(n: number) {
  return n * price.rates.standard;
}
price.rates = { standard: 1.5 };
price.label = (n: number) => `$${n}`;

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map(price).map(price.label);
