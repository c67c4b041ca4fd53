import { Context } from "rddc";

const doubled = new Context().parallelize([1, 2, 3]).map((x) => 2 * x);
console.log(JSON.stringify(await doubled.collect()));
