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

// The driver calls these too, and gets the same answers whatever a task has stored.
const steps = new Map<number, number>();
function collatz(n: number): number {
  const known = steps.get(n);
  if (known !== undefined) return known;
  const count = n <= 1 ? 0 : 1 + collatz(n % 2 === 0 ? n / 2 : 3 * n + 1);
  steps.set(n, count); // reported
  return count;
}
let primes: number[] | undefined;
const primeTable = () => primes || (primes = [2, 3, 5]); // reported
const squares: Record<number, number> = {};
function square(n: number) {
  if (!(n in squares)) squares[n] = n * n; // reported
  return squares[n];
}
class Units {
  private static only?: Units;
  readonly metre = 1;
  static instance() {
    if (Units.only === undefined) Units.only = new Units(); // reported
    return Units.only;
  }
}
const cubeRoot = memoize(Math.cbrt);
show(collatz(6), primeTable(), square(2), Units.instance(), cubeRoot(8));
show(numbers.map((n) => [collatz(n), primeTable()[n], square(n), Units.instance().metre, cubeRoot(n)]));
