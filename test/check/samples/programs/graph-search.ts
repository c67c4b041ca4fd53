import { Context } from "rddc";

const graph: Record<string, string[]> = { a: ["b"], b: [] };
function reachable(start: string) {
  const seen = new Set([start]);
  const queue = [graph[start]];
  const order: string[][] = [];
  while (queue.length) {
    const next = queue.shift()!;
    order.push(next);
    for (const n of next) if (!seen.has(n)) { seen.add(n); queue.push(graph[n]); }
  }
  return order.flat().sort();
}
function drain(start: string) {
  const stack = graph[start];
  while (stack.length) stack.pop(); // ! driver-mutation
}
const nodes = new Context().parallelize(Object.keys(graph));
console.log(await nodes.map(reachable).collect());
await nodes.foreach(drain);
