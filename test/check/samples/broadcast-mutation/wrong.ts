import { Context } from "rddc";

const sc = new Context();
const sizes = sc.broadcast([30, 10, 20]);
const fitted = sc.parallelize([5, 25]).map((x) => sizes.value.sort().find((size) => size >= x)); // reported
console.log(await fitted.collect());
