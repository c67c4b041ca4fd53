import type { Context } from "rddc";

export default async function (sc: Context) {
  class Row {
    constructor(readonly id: number) {}
    static load() {
      return sc.parallelize([1, 2, 3, 4], 2).map((id) => new Row(id));
    }
    next() {
      return this.id + 1;
    }
  }
  return Row.load().map((row) => row.next());
}
