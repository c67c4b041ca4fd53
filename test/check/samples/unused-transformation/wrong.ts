import { Context } from "rddc";

const sc = new Context();
const numbers = sc.range(0, 10);
numbers.filter((x) => x % 2 === 0); // reported
console.log(await numbers.count());
