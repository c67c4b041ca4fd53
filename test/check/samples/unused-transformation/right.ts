import { Context } from "rddc";

const sc = new Context();
const numbers = sc.range(0, 10);
const even = numbers.filter((x) => x % 2 === 0);
console.log(await even.count());
