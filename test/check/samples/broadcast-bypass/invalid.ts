import { numbers, sc, show } from "../setup.js";

const table = [1, 2];
const model = { weights: [1], bias: 0 };
const lookUp = (x: number) => table[x]; // reported
show(sc.broadcast(table), sc.broadcast(model.weights));
show(numbers.map(lookUp));
show(numbers.map((x) => model.weights[x])); // reported

let centres = [0];
for (let round = 0; round < 3; round++) {
  const shared = sc.broadcast(centres);
  centres = await numbers.map((x) => centres[x] + shared.value[0]).collect(); // reported
}
