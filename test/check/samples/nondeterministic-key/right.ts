import { Context } from "rddc";

const sc = new Context();
const buckets = sc.range(0, 100).groupBy((x) => x % 4);
console.log(await buckets.count());
