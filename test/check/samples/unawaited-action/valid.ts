import { numbers } from "../setup.js";

await numbers.count(); // fine
void numbers.count(); // fine
numbers.count().then(console.log); // fine
await Promise.all(["a", "b"].map((path) => numbers.saveAsTextFile(path))); // fine
const job = numbers.count(); // fine
job.cancel(); // fine
numbers.unpersist(); // fine
