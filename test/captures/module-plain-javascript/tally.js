export class Tally {
  constructor(count) {
    this.marks = "|".repeat(count);
  }
}
