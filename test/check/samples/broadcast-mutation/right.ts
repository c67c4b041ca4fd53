import { Context } from "rddc";

const sc = new Context();
const sizes = sc.broadcast([30, 10, 20].sort());
const fitted = sc.parallelize([5, 25]).map((x) => sizes.value.find((size) => size >= x));
console.log(await fitted.collect());
