import { numbers, sc, show } from "../setup.js";

const readTotal = (rdd, total) => rdd.map(() => total.value); // reported
const readBox = (rdd, box) => rdd.map(() => box.value); // fine
show(readTotal(numbers, sc.accumulator(0)), readBox(numbers, { value: 0 }));
