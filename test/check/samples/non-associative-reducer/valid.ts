import { numbers, show } from "../setup.js";

const means = numbers.map((mean) => ({ mean, n: 1 }));
show(numbers.reduce((a, b) => a + b)); // fine
show(numbers.reduce((a, b) => a + b - a * b)); // fine
show(numbers.reduce((a, b) => (a * b) / (a + b))); // fine
show(numbers.reduce((a, b) => (a * b) % 1_000_003)); // fine
show(numbers.reduce((a, b) => (a - b > 0 ? a : b))); // fine
show(numbers.aggregate<number>(0, (sum, x) => sum - x, (a, b) => a + b)); // fine
show(numbers.top(3, (a, b) => a - b)); // fine
show(means.reduce((a, b) => ({ mean: (a.mean * a.n + b.mean * b.n) / (a.n + b.n), n: a.n + b.n }))); // fine
show([1, 2].reduce((a, b) => a - b)); // fine
