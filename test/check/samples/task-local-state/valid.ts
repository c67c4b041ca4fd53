import { numbers, sc, show } from "../setup.js";

function memoize(f: (x: number) => number) {
  const cache: Record<number, number> = {};
  return (x: number) => (cache[x] ??= f(x));
}
const table = new Map<number, number>();
table.set(1, 1); // fine
const perWorker = sc.perExecutor(() => memoize(Math.sqrt)); // fine
const seen = sc.perExecutor(() => new Set<number>());
const onDriver = memoize(Math.cbrt);

show(onDriver(8)); // fine
show(numbers.map((x) => table.get(x))); // fine
show(numbers.map((x) => perWorker.value(x))); // fine
show(numbers.filter((x) => seen.value.add(x))); // fine
show(numbers.mapPartitions((xs) => [...xs].map(memoize(Math.sqrt)))); // fine
// rddc-ignore nested-rdd, task-local-state
show(numbers.map((x) => table.set(x, x).size)); // fine

let primes: number[] | undefined;
const primeTable = () => (primes ??= [2, 3, 5]);
const filled = primeTable(); // fine
const lazily = sc.perExecutor(() => ({ primes: undefined as number[] | undefined }));
show(numbers.map((x) => filled[x])); // fine
show(numbers.map((x) => table.get(x) ?? x * x)); // fine
show(numbers.map((x) => (lazily.value.primes ??= [2, 3, 5])[x])); // fine
