import { numbers } from "../setup.js";

const save = () => numbers.saveAsTextFile("out");
numbers.foreach((x) => console.log(x)); // reported
numbers.id > 0 && numbers.count(); // reported
save(); // reported
["a", "b"].forEach((path) => numbers.saveAsTextFile(path)); // reported
