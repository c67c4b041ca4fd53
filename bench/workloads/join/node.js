import { benchmark, eachLine } from "../../peers/node.js";

await benchmark(async (lineitem, orders) => {
  const priorities = new Map();
  await eachLine(orders, (line) => {
    const f = line.split("|");
    priorities.set(Number(f[0]), f[5]);
  });
  const revenues = new Map();
  await eachLine(lineitem, (line) => {
    const f = line.split("|");
    const priority = priorities.get(Number(f[0]));
    if (priority === undefined) return;
    revenues.set(priority, (revenues.get(priority) ?? 0) + Number(f[5]) * (1 - Number(f[6])));
  });
  return [...revenues];
});
