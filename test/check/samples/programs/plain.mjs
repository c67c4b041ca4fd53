import { Context } from "rddc";

function countWords(lines, totals) {
  return lines.flatMap((line) => line.split(" ")).foreach((word) => {
    totals[word] = (totals[word] || 0) + 1; // ! driver-mutation
  });
}
function average(pairs) {
  return pairs.reduceByKey((a, b) => (a + b) / 2); // ! non-associative-reducer
}
function local(items, out) {
  return items.map((item) => out.push(item));
}
const sc = new Context();
const totals = {};
await countWords(sc.textFile("in"), totals);
console.log(totals, await average(sc.parallelize([["a", 1]])).collect(), local([1], [totals]));
const hits = sc.accumulator(0);
const note = (counter) => counter.add(1);
await sc.range(3).foreach(() => note(hits));
