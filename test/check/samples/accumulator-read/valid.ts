import { numbers, sc, show } from "../setup.js";
import { Best } from "./best.js";

const count = sc.accumulator(0, "count");
const best = sc.register(new Best());
const lookalike = { value: 1, add() {} };
const shared = sc.broadcast(1);
const earlier = count.value;
await numbers.foreach((x) => {
  count.add(x); // fine
  best.add(x); // fine
  console.log(count.name); // fine
  console.log(earlier + lookalike.value + shared.value); // fine
  const own = new Best();
  console.log(own.value); // fine
});
show([1].map(() => count.value)); // fine
