import type { Accumulator } from "rddc";
import { numbers, sc } from "../setup.js";
import { Best } from "./best.js";

const count = sc.accumulator(0);
const metrics = { long: sc.longAccumulator(), list: sc.collectionAccumulator<number>() };
const best = sc.register(new Best());
const peek = (accumulator: Accumulator<number>) => accumulator.value; // reported
await numbers.foreach((x) => {
  console.log(count.value); // reported
  console.log(metrics.long.avg); // reported
  metrics.list.value.push(x); // reported
  const { value } = count; // reported
  console.log(best.value); // reported
  return value + peek(count);
});
