import { randomUUID } from "node:crypto";
import { Partitioner } from "rddc";
import { numbers, pairs, show, words } from "../setup.js";

const salt = () => Math.floor(Math.random() * 8); // reported
class Anywhere extends Partitioner {
  numPartitions = 2;
  getPartition() {
    return Math.round(Math.random()); // reported
  }
}
const stamped = words.map((word) => {
  const hour = new Date().toISOString().slice(0, 13); // reported
  return [hour, word];
});
show(pairs.join(stamped.filter(([, word]) => word !== "")));
show(numbers.sortBy(() => Math.random())); // reported
show(numbers.keyBy(() => Date.now()).groupByKey()); // reported
show(words.map((word) => [`${word}-${salt()}`, 1]).reduceByKey((a, b) => a + b));
show(words.flatMap((word) => [[{ id: randomUUID() }, word]]).partitionBy(2)); // reported
show(numbers.groupBy(() => performance.now())); // reported
show(pairs.partitionBy(new Anywhere()));
