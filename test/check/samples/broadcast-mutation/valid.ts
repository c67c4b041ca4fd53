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

class Vector {
  private length?: number;
  private positions?: Map<number, number>;
  private sorted?: number[];
  private readonly leader = [0, 0, 1];
  constructor(readonly parts: number[]) {}
  get norm() {
    return (this.length ??= Math.hypot(...this.parts));
  }
  indexOf(part: number) {
    if (!this.positions) {
      this.positions = new Map();
      for (const [at, each] of this.parts.entries()) this.positions.set(each, at);
    }
    return this.positions.get(part);
  }
  nth(n: number) {
    this.ensureSorted();
    return this.sorted![n];
  }
  groupOf(x: number) {
    while (this.leader[x] !== x) x = this.leader[x] = this.leader[this.leader[x]];
    return x;
  }
  private ensureSorted() {
    if (this.sorted === undefined) this.sorted = this.parts.toSorted();
  }
}
const vector = sc.broadcast(new Vector([3, 4]));
await numbers.foreach((x) => x / vector.value.norm); // fine
await numbers.foreach((x) => vector.value.indexOf(x)); // fine
await numbers.foreach((x) => vector.value.nth(x)); // fine
await numbers.foreach((x) => vector.value.groupOf(x)); // fine
