// Lines, as ranges of the bytes that were read.
import { materialise } from "../materialise.js";
import { LINE_FEED, LineIndex } from "../support/line-index.js";
import { Utf8Buffer } from "../support/utf8-buffer.js";
import type { Source } from "../types.js";
import { code, type Marks, type Text } from "../values.js";

export const textSource: Source = {
  key: "text",
  emit(out, { fast }, meter) {
    const lineIndex = new LineIndex();
    const index = out.import(lineIndex, "index");
    const buffer = out.declare("unknown", `new ${out.import(Utf8Buffer, "Utf8Buffer")}(batch.bytes)`, "text").source;
    const count = out.declare("number", `${index}.scan(batch.bytes)`, "lineCount").source;
    const marks = out.declare("unknown", `${index}.marks`, "marks").source;
    const lineEnds = out.declare("unknown", `${index}.lineEnds`, "lineEnds").source;
    out.line(`${out.import(meter, "meter")}.rowsRead += ${count};`);

    const [row, previous] = ["row", "previous"].map((hint) => out.names.local(hint));
    out.loop(
      "rows",
      `for (let ${row} = 0, ${previous} = 0; ${row} < ${count}; ${previous} = ${lineEnds}[${row}++])`,
      (label) => {
        const last = out.declare("number", `${lineEnds}[${row}]`, "last").source;
        const marksFor = (delimiter: number): Marks | undefined => {
          if (lineIndex.delimiter === LINE_FEED) lineIndex.delimiter = delimiter;
          return delimiter === lineIndex.delimiter && delimiter !== LINE_FEED
            ? { marks, first: previous, last }
            : undefined;
        };
        const start = code("number", () => `(${marks}[${previous}] + 1)`, "lineStart");
        const end = code("number", () => `${marks}[${last}]`, "lineEnd");
        const line: Text = { ...out.text(buffer, start, end, "line"), marksFor };
        fast(out.optimizing ? line : materialise(out, line), () => out.jump("continue", label));
      },
    );
  },
};
