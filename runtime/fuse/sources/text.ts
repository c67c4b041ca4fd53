// Lines, as ranges of the bytes that were read.
import type { TextBatch } from "../../task/types.js";
import type { Emitter } from "../emitter.js";
import { materialise } from "../materialise.js";
import { LINE_FEED, LineIndex } from "../support/line-index.js";
import { Utf8Buffer } from "../support/utf8-buffer.js";
import type { Meter, Source } from "../types.js";
import { code, type Marks, type Text } from "../values.js";

export function textSource({ bytes }: TextBatch): Source {
  return {
    key: "text",
    emit(out, { fast }, meter) {
      forEachLine(out, meter, (line, next) =>
        fast(out.optimizing ? { ...line, sample: bytes } : materialise(out, line), next),
      );
    },
  };
}

export function forEachLine(out: Emitter, meter: Meter, body: (line: Text, next: () => void) => void): void {
  const lineIndex = new LineIndex();
  const index = out.import(lineIndex, "index");
  const buffer = out.declare("unknown", `new ${out.import(Utf8Buffer, "Utf8Buffer")}(batch.bytes)`, "text").source;
  const count = out.declare("number", `${index}.scan(batch.bytes)`, "lineCount").source;
  const marks = out.declare("unknown", `${index}.marks`, "marks").source;
  const lineEnds = out.declare("unknown", `${index}.lineEnds`, "lineEnds").source;
  out.line(`${out.import(meter, "meter")}.rowsRead += ${count};`);

  const [row, previous] = ["row", "previous"].map((hint) => out.names.local(hint));
  const header = `for (let ${row} = 0, ${previous} = 0; ${row} < ${count}; ${previous} = ${lineEnds}[${row}++])`;
  out.loop("rows", header, (label) => {
    const last = out.declare("number", `${lineEnds}[${row}]`, "last").source;
    const marksFor = (delimiter: number): Marks | undefined => {
      if (lineIndex.delimiter === LINE_FEED) lineIndex.delimiter = delimiter;
      return delimiter === lineIndex.delimiter && delimiter !== LINE_FEED
        ? { marks, first: previous, last }
        : undefined;
    };
    const start = code("number", () => `(${marks}[${previous}] + 1)`, "lineStart");
    const end = code("number", () => `${marks}[${last}]`, "lineEnd");
    body({ ...out.text(buffer, start, end, "line"), marksFor }, () => out.jump("continue", label));
  });
}
