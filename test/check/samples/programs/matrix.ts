import { Context } from "rddc";

class Matrix {
  constructor(readonly rows: number, readonly data = new Float64Array(rows * rows)) {}
  set(i: number, j: number, x: number) { this.data[i * this.rows + j] = x; return this; }
  copy() { return new Matrix(this.rows, this.data.slice()); }
  view() { return new Matrix(this.rows, this.data); }
  scale(k: number, out: Matrix = this.copy()) { out.data.forEach((x, i) => (out.data[i] = x * k)); return out; }
  normalise(inPlace = false) {
    let target: Matrix = this;
    if (!inPlace) target = this.copy();
    return target.set(0, 0, 1);
  }
  shift({ inPlace }: { inPlace: boolean }) {
    if (inPlace) return this.set(0, 0, 1);
    return this.copy().set(0, 0, 1);
  }
}
const base = new Matrix(2);
const grid = [[1], [2]];
await new Context().range(9).foreach((k) => {
  base.copy().set(0, 0, k);
  base.scale(k).set(1, 1, 0);
  base.normalise();
  base.shift({ inPlace: false });
  grid.map((row) => [...row])[0][0] = k;
  Array.from(grid, (row) => row.slice())[0].push(k);
  grid.slice()[0][0] = k; // ! driver-mutation
  base.view().set(0, 0, k); // ! driver-mutation
  base.scale(k, base); // ! driver-mutation
  base.shift({ inPlace: true }); // ! driver-mutation
});
console.log(base, grid);
