import { numbers, sc, show } from "../setup.js";

const table = [1, 2];
const model = { weights: [1], bias: 0 };
show(numbers.map((x) => table[x])); // fine
const shared = sc.broadcast(table);
show(sc.broadcast(model.weights));
show(numbers.map((x) => shared.value[x])); // fine
show(numbers.map((x) => x + model.bias)); // fine
show([0].map((x) => table[x])); // fine

let centres = [0];
for (let round = 0; round < 3; round++) {
  const current = sc.broadcast(centres);
  centres = await numbers.map((x) => current.value[x]).collect(); // fine
}
show(numbers.map((x) => centres[x])); // fine
