import { numbers } from "../setup.js";

async function save(rdd, list) {
  rdd.saveAsTextFile("out"); // reported
  await rdd.count(); // fine
  list.reduce((a, b) => a + b); // fine
}
await save(numbers, [1]);
