import { Context } from "rddc";

function mulberry(seed: number) {
  return () => {
    seed = (seed + 0x6d2b79f5) | 0; // ! task-local-state
    return (seed >>> 0) / 2 ** 32;
  };
}
function perPartition(seed: number) {
  return () => (seed = (seed * 16807) % 2147483647);
}
const trials = new Context().range(1000);
const random = mulberry(1);
console.log(await trials.filter(() => random() ** 2 + random() ** 2 < 1).count());
console.log(await trials.mapPartitionsWithIndex(function* (index, xs) {
  const next = perPartition(index);
  for (const _ of xs) yield next();
}).sum());
