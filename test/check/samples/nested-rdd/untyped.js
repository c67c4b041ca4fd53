import { numbers, show } from "../setup.js";

const withRdd = (rdd, other) => rdd.mapAsync(() => other.count()); // reported
const withList = (rdd, other) => rdd.map(() => other.length); // fine
show(withRdd(numbers, numbers), withList(numbers, [1]));
