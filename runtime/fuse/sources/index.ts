import type { ValueCodec } from "../../codec/types.js";
import type { Batch } from "../../task/types.js";
import type { Source } from "../types.js";
import { columnSource } from "./columns.js";
import { csvSource } from "./csv.js";
import { jsonSource } from "./json.js";
import { textSource } from "./text.js";
import { rangeSource, valueSource } from "./values.js";

export function sourceOf(batch: Batch, codec: ValueCodec): Source {
  switch (batch.kind) {
    case "text":
      return textSource(batch);
    case "csv":
      return csvSource(batch.layout);
    case "json":
      return jsonSource(batch);
    case "columns":
      return columnSource(batch.shape, codec);
    case "range":
      return rangeSource;
    case "values":
      return valueSource;
  }
}
