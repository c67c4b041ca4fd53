// Elements that are on the heap already, and numbers that need only be counted.
import type { Source } from "../types.js";
import { code } from "../values.js";

export const valueSource: Source = {
  key: "values",
  emit(out, { fast }) {
    // The values may come from the user's generator.
    out.runsUserCode = true;
    const element = out.names.local("element");
    out.loop("rows", `for (const ${element} of batch.values)`, (label) => {
      fast(code("unknown", element), () => out.jump("continue", label));
    });
  },
};

export const rangeSource: Source = {
  key: "range",
  emit(out, { fast }) {
    const [start, step, to] = ["start", "step", "to"].map(
      (name) => out.declare("number", `batch.${name}`, name).source,
    );
    const row = out.names.local("row");
    out.loop("rows", `for (let ${row} = batch.from; ${row} < ${to}; ${row}++)`, (label) => {
      fast(out.declare("number", `${start} + ${row} * ${step}`, "n"), () => out.jump("continue", label));
    });
  },
};
