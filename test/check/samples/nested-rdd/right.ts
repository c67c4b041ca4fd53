import { Context } from "rddc";

const sc = new Context();
const prices = sc.parallelize([["tea", 3]]);
const orders = sc.parallelize([["tea", 2]]);
console.log(await orders.join(prices).collect());
