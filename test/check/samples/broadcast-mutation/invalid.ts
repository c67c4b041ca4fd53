import type { Broadcast } from "rddc";
import { append, Tally } from "../driver-mutation/helpers.js";
import { numbers, sc } from "../setup.js";

const table = sc.broadcast(new Map<number, { n: number }>());
const list = sc.broadcast([1]);
const tally = sc.broadcast(new Tally());
const clear = (shared: Broadcast<number[]>) => shared.value.splice(0);
await numbers.foreach((x) => {
  table.value.set(x, { n: 0 }); // reported
  table.value.get(x)!.n++; // reported
  for (const entry of table.value.values()) entry.n = 0; // reported
  list.value[0] = x; // reported
  const { value } = list;
  value.push(x); // reported
  append(list.value, x); // reported
  tally.value.note("a"); // reported
  clear(list); // reported
});
await numbers.foreach((x) => (list.value[x] ??= x)); // reported
