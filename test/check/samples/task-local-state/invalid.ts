import { connect, type Socket } from "node:net";
import type { RDD } from "rddc";
import { numbers, show } from "../setup.js";

const memo = new Map<number, number>();
memo.set(0, 0);
export function fibonacci(n: number): number {
  if (!memo.has(n)) memo.set(n, n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2)); // reported
  return memo.get(n)!;
}
show(numbers.map(fibonacci));

let connection: Socket | undefined;
await numbers.foreach(() => (connection ??= connect(1)).write("")); // reported

function memoize(f: (x: number) => number) {
  const cache: Record<number, number> = {};
  return (x: number) => (cache[x] ??= f(x)); // reported
}
const root = memoize(Math.sqrt);
show(numbers.map((x) => root(x)));

const settings = { limit: 3, seen: new Set<number>() };
show(settings.limit, numbers.filter((x) => settings.seen.add(x))); // reported

class Stemmer {
  private cache = new Map<number, number>();
  language = "en";
  stem(x: number) {
    this.cache.set(x, x);
    return this.cache.get(x)!;
  }
  describe() {
    return this.language;
  }
}
const stemmer = new Stemmer();
show(stemmer.describe(), numbers.map((x) => stemmer.stem(x))); // reported

function dedupe(rdd: RDD<number>, seen: Set<number>) {
  return rdd.filter((x) => !seen.has(x) && seen.add(x)); // reported
}
const scratch = new Set<number>();
show(dedupe(numbers, scratch));

class Job {
  private buffer: number[] = [];
  run() {
    return numbers.map((x) => this.buffer.push(x)); // reported
  }
}
show(new Job().run());
