import type { RDD } from "rddc";
import { numbers, show } from "../setup.js";

const keep = (rdd: RDD<number>) => rdd.cache();
let current = numbers;
numbers.cache(); // fine
numbers.setName("numbers").persist("DISK_ONLY").checkpoint(); // fine
keep(numbers); // fine
current = current.distinct(); // fine
show(current.map((x) => x)); // fine
void numbers.distinct(); // fine
[1].map((x) => x); // fine
