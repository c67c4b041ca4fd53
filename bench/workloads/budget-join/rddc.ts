import { Context } from "rddc";
import { report, rows, ROWS, textOf } from "../budget-rows.js";

const sc = new Context();
await report(ROWS / 2, () =>
  rows(sc, ROWS / 2)
    .join(rows(sc, ROWS / 2))
    .filter(([key, [left, right]]) => left === right && left === textOf(key))
    .count(),
);
