import { numbers, sc, show } from "../setup.js";

declare const maybeLater: (x: number) => number | Promise<number>;
show(numbers.mapAsync(async (x) => x)); // fine
show(numbers.foreach(async () => {})); // fine
show(numbers.foreachPartition(async () => {})); // fine
show(numbers.mapPartitions(async (xs) => [...xs])); // fine
show(sc.source([1], async (split) => [split])); // fine
show(sc.perExecutor(async () => 1)); // fine
show([1].map(async (x) => x)); // fine
show(numbers.map((x) => ({ then: x }))); // fine
show(numbers.map(maybeLater)); // fine
