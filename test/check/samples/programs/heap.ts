import { Context } from "rddc";

class Heap<T> {
  items: T[] = [];
  constructor(private limit: number, private compare: (a: T, b: T) => number) {}
  push(x: T) { this.items.push(x); this.items.sort(this.compare); this.items.splice(this.limit); return this; }
  static of<T>(xs: Iterable<T>, limit: number, compare: (a: T, b: T) => number) {
    const heap = new Heap(limit, compare);
    for (const x of xs) heap.push(x);
    return heap;
  }
}
const descending = (a: number, b: number) => b - a;
const seeds = [1, 2];
const empty = new Heap(3, descending);
const numbers = new Context().range(100);
console.log(await numbers.aggregate(empty, (h, x) => h.push(x), (a, b) => b.items.reduce((h, x) => h.push(x), a)), empty);
console.log(await numbers.mapPartitions((xs) => Heap.of([...seeds, ...xs], 3, descending).items.reverse()).collect(), seeds);
