import { Context } from "rddc";

type Vec = number[];
const addTo = (a: Vec, b: Vec) => { b.forEach((x, i) => (a[i] += x)); return a; };
const distance = (a: Vec, b: Vec) => a.reduce((s, x, i) => s + (x - b[i]) ** 2, 0);
function nearest(p: Vec, centres: Vec[]) {
  return centres.map((c, i) => ({ i, d: distance(p, c) })).sort((a, b) => a.d - b.d)[0].i;
}

const sc = new Context();
const points = sc.textFile("points").map((l) => l.split(" ").map(Number)).cache();
let centres = await points.takeSample(false, 3);
for (let i = 0; i < 10; i++) {
  const sums = await points
    .map((p) => [nearest(p, centres), { sum: p, n: 1 }])
    .reduceByKey((a, b) => ({ sum: addTo(a.sum, b.sum), n: a.n + b.n }))
    .collect();
  for (const [k, { sum, n }] of sums) centres[k] = sum.map((x) => x / n);
}
const gradient = [0, 0];
await points.foreach((p) => addTo(gradient, p)); // ! driver-mutation
await points.foreach((p) => addTo(p, gradient));
console.log(centres, gradient);
