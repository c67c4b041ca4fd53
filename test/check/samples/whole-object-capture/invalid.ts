import { numbers, show } from "../setup.js";

export class Job {
  factor = 2;
  get twice() {
    return this.factor * 2;
  }
  scale(x: number) {
    return x * this.factor;
  }
  run() {
    show(numbers.map((x) => this.scale(x))); // reported
    show(numbers.map((x) => x * this.twice)); // reported
    show(numbers.map(() => JSON.stringify(this))); // reported
    show(numbers.map(this.scale.bind(this))); // reported
  }
}
