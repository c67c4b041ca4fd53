import { numbers, show } from "../setup.js";

class Scaler {
  factor = 2;
  scale(x: number) {
    return x * this.factor; // fine
  }
}

export class Job {
  static unit = 1;
  scaler = new Scaler();
  limits = { most: 3 };
  clamp = (x: number) => Math.min(x, this.limits.most);
  static run() {
    return numbers.map((x) => x * this.unit); // fine
  }
  run() {
    show(numbers.map((x) => x + this.limits.most)); // fine
    show(numbers.map((x) => this.scaler.scale(x))); // fine
    show(numbers.map(this.clamp)); // fine
    show(numbers.map((x) => this.clamp(x))); // fine
    show([1].map(() => JSON.stringify(this))); // fine
  }
}
