import type { RDD } from "rddc";
import { numbers, words } from "../setup.js";

const trimmed = (lines: RDD<string>) => lines.map((line) => line.trim());
numbers.map((x) => console.log(x)); // reported
numbers.repartition(4); // reported
await numbers.mapAsync(async (x) => x); // reported
numbers.distinct().cache(); // reported
trimmed(words); // reported
[numbers].forEach((rdd) => rdd.distinct()); // reported
