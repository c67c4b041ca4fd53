import { Context } from "rddc";

const sc = new Context();
const prices = sc.parallelize([["tea", 3]]);
const orders = sc.parallelize([["tea", 2]]);
const priced = orders.mapAsync(async ([item, n]) => [item, n, await prices.lookup(item)]); // reported
console.log(await priced.collect());
