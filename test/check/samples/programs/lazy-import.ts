import { Context } from "rddc";

const { append } = await import("../driver-mutation/helpers.js");
const seen: number[] = [];
const handlers = new Map<string, (x: number) => unknown>([
  ["keep", (x) => x],
  ["note", (x) => append(seen, x)], // ! driver-mutation
]);
const byName: Record<string, (x: number) => unknown> = {};
byName.drop = () => seen.pop(); // ! driver-mutation
const numbers = new Context().range(9);
await numbers.foreach(handlers.get(process.argv[2])!);
await numbers.foreach((x) => byName[process.argv[3]]?.(x));
console.log(seen);
