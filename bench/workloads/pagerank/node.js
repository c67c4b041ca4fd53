import { benchmark, eachLine } from "../../peers/node.js";

await benchmark(async (path) => {
  const links = new Map();
  await eachLine(path, (line) => {
    const [from, to] = line.split(" ");
    const targets = links.get(Number(from));
    if (targets) targets.push(Number(to));
    else links.set(Number(from), [Number(to)]);
  });
  const ranks = new Map([...links.keys()].map((page) => [page, 1]));
  for (let iteration = 0; iteration < 10; iteration++) {
    const sums = new Map();
    for (const [page, targets] of links) {
      const share = ranks.get(page) / targets.length;
      for (const target of targets) sums.set(target, (sums.get(target) ?? 0) + share);
    }
    for (const [page, sum] of sums) ranks.set(page, 0.15 + 0.85 * sum);
  }
  return [...ranks].sort((a, b) => b[1] - a[1]).slice(0, 10);
});
