import { Context } from "rddc";

const sc = new Context();
const milliseconds: number[] = [];
for (let job = 0; job < 600; job++) {
  const start = performance.now();
  await sc
    .parallelize<number>([], 8)
    .map((x) => x + 1)
    .count();
  if (job >= 100) milliseconds.push(performance.now() - start);
}
console.log(JSON.stringify(milliseconds));
