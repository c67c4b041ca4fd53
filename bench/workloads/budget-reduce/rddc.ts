import { Context } from "rddc";
import { report, rows, ROWS, textOf } from "../budget-rows.js";

const sc = new Context();
const keys = ROWS / 2;
await report(keys, () =>
  rows(sc, ROWS)
    .map(([number]) => [textOf(number % keys), number])
    .reduceByKey((a, b) => a + b)
    .filter(([text, sum]) => text === textOf((sum - keys) / 2))
    .count(),
);
