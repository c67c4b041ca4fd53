import type { RDD } from "rddc";

export const log: string[] = [];
export let hits = 0;
export const limits = { seen: 0 };

export function record(line: string) {
  log.push(line); // reported
}
export function hit() {
  hits += 1; // reported
}
export function append<T>(list: T[], item: T) {
  list.push(item);
}
export function appendTwice<T>(list: T[], item: T) {
  append(list, item);
  append(list, item);
}
export function appended<T>(list: T[], item: T) {
  const copy = list.slice();
  append(copy, item);
  return copy;
}
export function forEvery<T>(rdd: RDD<T>, visit: (x: T) => void) {
  return rdd.foreach(visit);
}
export function tap<T extends {}>(rdd: RDD<T>, visit: (x: T) => void) {
  return rdd.map((x) => {
    visit(x);
    return x;
  });
}
export function fill(rdd: RDD<number>, target: Set<number>) {
  return rdd.foreach((x) => target.add(x)); // reported
}
export default function bump(counter: { n: number }) {
  counter.n++;
}

export class Tally {
  private counts = new Map<string, number>();
  total = 0;
  note(word: string) {
    this.store(word, this.of(word) + 1);
  }
  of(word: string) {
    return this.counts.get(word) ?? 0;
  }
  get next() {
    return ++this.total;
  }
  get all() {
    return this.counts;
  }
  get keys() {
    return [...this.counts.keys()];
  }
  private store(word: string, count: number) {
    this.counts.set(word, count);
  }
}
