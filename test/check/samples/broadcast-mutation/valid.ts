import { appended, Tally } from "../driver-mutation/helpers.js";
import { numbers, sc } from "../setup.js";

const table = sc.broadcast(new Map<number, { n: number }>());
const list = sc.broadcast([1]);
const tally = sc.broadcast(new Tally());
const limit = sc.broadcast(3);
await numbers.foreach((x) => {
  table.value.get(x); // fine
  new Map(table.value).delete(x); // fine
  const copy = { ...table.value.get(x)! };
  copy.n++; // fine
  [...list.value].sort(); // fine
  list.value.map((y) => y * 2).push(x); // fine
  appended(list.value, x); // fine
  tally.value.of("a"); // fine
  tally.value.keys.reverse(); // fine
  let left = limit.value;
  left--; // fine
  return left;
});
