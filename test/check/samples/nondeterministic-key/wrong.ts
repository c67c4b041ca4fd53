import { Context } from "rddc";

const sc = new Context();
const buckets = sc.range(0, 100).groupBy(() => Math.floor(Math.random() * 4)); // reported
console.log(await buckets.count());
