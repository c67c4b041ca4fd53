// Writes a loop that will never run, over a sample of its input, so that the compiler can show what a worker would do.
import { createValueCodec } from "../codec/value-codec.js";
import { shapeOf } from "../columns/infer.js";
import { ColumnWriter } from "../columns/writer.js";
import type { Origin } from "../plan/stage.js";
import { CombineTable } from "../shuffle/combine-table.js";
import { CombinedValues } from "../shuffle/combine-values.js";
import type { TaskResources } from "../task/types.js";
import { fuse, type FusedLoop } from "./fuse.js";
import { columnSink } from "./sinks/columns.js";
import { aggregateSink, combineSink, mergeSink, type FusedCombiner } from "./sinks/combine.js";
import { countSink, foreachSink, writeSink, yieldSink } from "./sinks/simple.js";
import { columnSource } from "./sources/columns.js";
import { jsonSource } from "./sources/json.js";
import { textSource } from "./sources/text.js";
import { rangeSource, valueSource } from "./sources/values.js";
import type { InspectClosure } from "./template.js";
import type { Callback, FusedStep, Sink, Source } from "./types.js";

export interface SourcePreview {
  readonly kind: "text" | "json" | "columns" | "range" | "values";
  /** An element; or, for text, what a line would spell as JSON. */
  readonly sample: unknown;
}

export type SinkPreview = { readonly origin: Origin } & (
  | { readonly kind: "yield" | "count" | "write" | "columns" | "pairs" }
  | { readonly kind: "combine" | "merge" | "aggregate"; readonly combiner: FusedCombiner }
  | { readonly kind: "foreach"; readonly fn: Callback["fn"] }
);

/** A stand-in class has no name of its own, so each gets its place here. */
const prototypes: object[] = [];
const codec = createValueCodec({
  byName: (name) => ({ name, prototype: prototypes[Number(name)] }),
  byPrototype(prototype) {
    if (!prototypes.includes(prototype)) prototypes.push(prototype);
    return { name: String(prototypes.indexOf(prototype)), prototype };
  },
});
const resources: TaskResources = {
  codec,
  memoryBytes: 0,
  grantMemory: () => ({ resize: () => true }),
  createSpillFile: neverRuns,
  warn: neverRuns,
};

export function previewLoop(
  source: SourcePreview,
  steps: readonly FusedStep[],
  sink: SinkPreview,
  inspect: InspectClosure,
): FusedLoop {
  return fuse({
    source: sourceFor(source),
    steps,
    sink: sinkFor(sink),
    meter: { rowsRead: 0 },
    inspect,
    optimize: true,
  });
}

function neverRuns(): never {
  throw new Error("A preview is not run.");
}

function sourceFor({ kind, sample }: SourcePreview): Source {
  if (kind === "columns") return columnSource(shapeOf(sample, codec.classes), codec);
  if (kind === "range" || kind === "values") return kind === "range" ? rangeSource : valueSource;
  const bytes = Buffer.from(
    `${JSON.stringify(sample, (_, value: unknown) => (typeof value === "bigint" ? 0 : value))}\n`,
  );
  return kind === "text" ? textSource({ kind, bytes }) : jsonSource({ kind, bytes, parse: neverRuns });
}

function sinkFor(sink: SinkPreview): Sink {
  const { origin } = sink;
  switch (sink.kind) {
    case "yield":
      return yieldSink(origin);
    case "count":
      return countSink(origin, { count: 0 });
    case "write":
      return writeSink(origin, {
        write: neverRuns,
        ...(origin.method === "saveAsTextFile" && { writeLine: neverRuns }),
      });
    case "foreach":
      return foreachSink(sink);
    case "columns":
    case "pairs": {
      const pairs = sink.kind === "pairs";
      return columnSink(origin, new ColumnWriter(codec, neverRuns, { pairs }), pairs);
    }
    case "aggregate":
      return aggregateSink(origin, new CombinedValues(), sink.combiner);
    case "combine":
    case "merge":
      return (sink.kind === "merge" ? mergeSink : combineSink)(origin, new CombineTable(resources, {}), sink.combiner);
  }
}
