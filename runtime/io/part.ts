import { randomBytes } from "node:crypto";
import type { TaskIdentity } from "../plan/events.js";
import type { TaskResources } from "../task/types.js";
import { EXTENSIONS, loadCodec } from "./compression/index.js";
import { fileSystemOf, joinPath } from "./file-system.js";
import type { RecordWriter, WriterContext } from "./format.js";
import { toJson } from "./json/stringify.js";
import type { SaveSpec, WriterSpec, WrittenPart } from "./specs.js";
import { LineWriter, textWriter } from "./text/writer.js";

export interface PartWriter {
  write(value: unknown): void;
  /** Where the format is plain text: writes the string that these UTF-8 bytes spell. */
  writeLine?(bytes: DataView, start: number, end: number): void;
  close(): Promise<WrittenPart>;
  /** Never throws. */
  abort(): void;
}

/** Text is compressed as a whole, which its name tells; the other formats compress inside the file. */
export function partName({ format, compression }: SaveSpec, partition: number): string {
  const isText = format === "text" || format === "json" || format === "csv";
  return `part-${String(partition).padStart(5, "0")}${isText && compression ? EXTENSIONS[compression] : ""}`;
}

/** Each attempt writes a file of its own, so that one which fails or lingers never touches another's. */
export async function openPart(spec: WriterSpec, task: TaskIdentity, resources: TaskResources): Promise<PartWriter> {
  const partition = task.partitionId;
  const name = `attempt-${partition}-${task.attempt}-${randomBytes(6).toString("hex")}`;
  const path = joinPath(spec.target, partName(spec, partition));
  const compression = spec.compression && (await loadCodec(spec.compression));
  const file = fileSystemOf(spec.staging).create(joinPath(spec.staging, name), path);
  let rows = 0;
  let bytes = 0;
  const sink = (chunk: Uint8Array): void => {
    file.write(chunk);
    bytes += chunk.length;
  };
  const writer = await loadWriter(spec, { sink, compression, resources, path }).catch((error: unknown) => {
    file.discard();
    throw error;
  });
  return {
    write(value) {
      writer.write(value);
      rows++;
    },
    ...(spec.format === "text" && {
      writeLine(source, start, end) {
        (writer as LineWriter).writeLine(source, start, end);
        rows++;
      },
    }),
    async close() {
      const findings = writer.finish();
      // Old output is deleted on the strength of this file. Other saves are spared the wait.
      if (spec.overwrite) file.sync();
      file.close();
      return { partition, file: name, rows, bytes, ...findings };
    },
    abort: () => file.discard(),
  };
}

async function loadWriter(spec: SaveSpec, context: WriterContext): Promise<RecordWriter> {
  switch (spec.format) {
    case "text":
      return textWriter(context);
    case "json":
      return new LineWriter(context, toJson);
    case "object":
      return (await import("./object/writer.js")).objectWriter(spec, context);
    case "sequence":
      return (await import("./sequence/writer.js")).sequenceWriter(spec, context);
    case "parquet":
      return (await import("./parquet/writer.js")).parquetWriter(spec, context);
    case "csv":
      return (await import("./csv/writer.js")).csvWriter(spec, context);
  }
}
