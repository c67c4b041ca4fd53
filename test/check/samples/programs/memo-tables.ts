// Tables that the driver fills through the same function as the tasks, and afterwards.
import { numbers, show } from "../setup.js";

const recent = new Map<number, number>();
function squareOf(n: number) {
  const known = recent.get(n);
  if (known !== undefined) return known;
  if (recent.size > 100) recent.clear(); // ! task-local-state
  recent.set(n, n * n); // ! task-local-state
  return n * n;
}

const factorials = [1];
function factorial(n: number) {
  while (factorials.length <= n) factorials.push(factorials.at(-1)! * factorials.length); // ! task-local-state
  return factorials[n];
}

const doubles = new Array<number>(9).fill(-1);
const halves: Record<number, number> = {};
const thirds: Record<number, number> = {};
function parts(n: number) {
  if (doubles[n] === -1) doubles[n] = n * 2; // ! task-local-state
  if (typeof halves[n] === "undefined") halves[n] = n / 2; // ! task-local-state
  if (!Object.hasOwn(thirds, n)) thirds[n] = n / 3; // ! task-local-state
  const sum = doubles[n] + halves[n] + thirds[n];
  return sum;
}

const checksums: number[] = [];
let isReady = false;
function checksum(n: number) {
  if (!isReady) {
    for (let i = 0; i < 256; i++) checksums[i] = i * 31; // ! task-local-state
    isReady = true; // ! task-local-state
  }
  return checksums[n];
}

// What these give depends on the calls so far.
const samples: number[] = [];
function sample(n: number) {
  if (samples.length < 3) samples.push(n); // ! driver-mutation
  return samples;
}
let largest = 0;
function track(n: number) {
  if (n > largest) largest = n; // ! driver-mutation
  return largest;
}
const tallies: Record<number, number> = {};
function tally(n: number) {
  if (!tallies[n]) tallies[n] = 0; // ! task-local-state
  return ++tallies[n]; // ! driver-mutation
}
let hasStarted = false;
function isFirst() {
  if (!hasStarted) {
    hasStarted = true; // ! driver-mutation
    return true;
  }
  return false;
}

await numbers.foreach((n) => [squareOf(n), factorial(n), parts(n), checksum(n), sample(n), track(n), tally(n), isFirst()]);
show(squareOf(1), factorial(1), parts(1), checksum(1), sample(1), track(1), tally(1), isFirst());
