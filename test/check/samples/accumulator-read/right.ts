import { Context } from "rddc";

const sc = new Context();
const numbers = sc.range(1, 5);
const total = await numbers.sum();
console.log(await numbers.map((x) => x / total).collect());
