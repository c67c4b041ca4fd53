import { readFile } from "node:fs/promises";
import type { RDD } from "rddc";
import { numbers, pairs, show, words } from "../setup.js";

const keep = <T>(rdd: RDD<T>, test: (x: T) => unknown) => rdd.filter(test);
show(numbers.map(async (x) => x)); // reported
show(words.map((path) => readFile(path))); // reported
show(words.map((path) => (path ? readFile(path) : null))); // reported
show(pairs.mapValues(async (n) => n)); // reported
show(numbers.sortBy(async (x) => x)); // reported
show(numbers.reduce((async (a: number, b: number) => a + b) as any)); // reported
show(keep(numbers, async () => true)); // reported
