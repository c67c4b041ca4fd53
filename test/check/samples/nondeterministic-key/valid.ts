import { numbers, show, words } from "../setup.js";

const today = Date.now();
const parse = (word: string) => ({ word, seenAt: Date.now() });
show(numbers.groupBy((x) => today - x)); // fine
show(numbers.groupBy((x) => new Date(x).getFullYear())); // fine
show(words.map((word) => [word, Math.random()]).reduceByKey((a, b) => a + b)); // fine
show(words.map((word) => [parse(word).word, 1]).groupByKey()); // fine
show(words.map((word) => [Math.random(), word]).collect()); // fine
show(words.keyBy(() => Math.random()).map(([n, word]) => [word, n]).groupByKey()); // fine
show(numbers.filter(() => Math.random() < 0.5).groupBy((x) => x)); // fine
show(numbers.sortBy((x) => (console.log(Date.now()), x))); // fine
