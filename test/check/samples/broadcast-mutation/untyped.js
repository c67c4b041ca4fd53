import { numbers, sc, show } from "../setup.js";

const change = (rdd, shared) => rdd.map((x) => (shared.value[0] = x)); // reported
const read = (rdd, shared) => rdd.map((x) => shared.value[x]); // fine
show(change(numbers, sc.broadcast([0])), read(numbers, sc.broadcast([0])));
