import { Context } from "rddc";
import { report, rows, ROWS, textOf } from "../budget-rows.js";

const sc = new Context();
await report(ROWS, () =>
  rows(sc, ROWS)
    .sortByKey()
    .mapPartitions((sorted) => {
      const run = { first: NaN, length: 0 };
      for (const [key, text] of sorted) {
        if (run.length === 0) run.first = key;
        if (key === run.first + run.length && text === textOf(key)) run.length++;
      }
      return [run];
    })
    .collect()
    .then((runs) => runs.reduce((next, { first, length }) => (first === next ? next + length : next), 0)),
);
