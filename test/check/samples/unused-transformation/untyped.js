import { numbers } from "../setup.js";

function double(rdd, list) {
  rdd.map((x) => x * 2); // reported
  rdd.cache(); // fine
  list.map((x) => x * 2); // fine
}
double(numbers, [1]);
