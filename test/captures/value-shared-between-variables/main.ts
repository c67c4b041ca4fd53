import type { Context } from "rddc";

const rows = [{ id: 1 }, { id: 2 }];
const byId = new Map(rows.map((row) => [row.id, row]));
const [first] = rows;

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map((n) => [rows.indexOf(byId.get(n)!), byId.get(n) === first]);
